# Repeats the confined formula of docs/strut-formulas.md: sh meshes/confined-strength.sh DIR
# Cases 1 to 1200 are fitted, and the rest judge the fit. Each "gives" lists c1, c2 and so on.
set -e
out=${1:-confined}
strutfit sweep meshes/confined-strength-study.toml --out "$out"

fit() {
  strutfit derive "$out/results.csv" --holdout-where "case>1200" --out "$out/$1" --y "$@"
}

# gives 2.353 1.752 6.501 9.674 13.98 4.261 11.36 1.865 1.509 0.2885 0.122 2.511 4.044 0.4395 0.5895
fit stiffness_ratio --errors relative \
  --x m=modulus_factor r=aspect_ratio u=opening_width_ratio v=opening_height_ratio \
      e=opening_offset y=opening_rise "A={confinement!=none}" \
      "B={confinement=band}+{confinement=extended}" "X={confinement=extended}" \
      n=column_axial_ratio "t=tie_axial_ratio*{jamb_ratio>0}" \
      "q=column_bending_ratio^(1/3)" "qb=beam_bending_ratio^(1/3)" \
  --form "m/(S + O);
          S = c1/(r + c2*q) + c3/(r^2*(r + c4*n));
          O = (c5*u*v/N^1.5 + c6*v^3/((1 + c7*t)*N^2.5))*exp(c8*y - c9*e^2 - c10*A*u - c11*B - c12*qb);
          N = r*(1 - u) + c13*q + c14*t*(1 + c15*X)"

# gives 3.7 0.2753 0.1307 0.155 0.6496 0.2938 0.4975 0.948 8.696 1.987 0.4701 1.75 0.6251 3.632 0.977 1.363 3.739 1.451 4.47 0.2738
fit peak_ratio --errors relative --as-strut \
  --x m=modulus_factor r=aspect_ratio a=column_depth_ratio u=opening_width_ratio \
      v=opening_height_ratio e=opening_offset y=opening_rise "R={jamb_ratio>0}" \
      "B={confinement=band}+{confinement=extended}" "X={confinement=extended}" \
      "solid={opening_kind=solid}" fm=masonry.fm s=shear_strength_ratio \
      z=tensile_strength_ratio E=modulus_strength_ratio wc=column_yield_ratio \
      "wj=tie_yield_ratio*jamb_ratio" mc=column_moment_ratio mb=beam_moment_ratio \
      pb=beam_load_ratio pc=column_load_ratio \
  --form "max(U, 1/(1/S + 1/C + 1/W));
          S = c1*(s*mb)^0.4*Q^0.25*exp(c2*B)/(r^0.75*m^c3*fm^c4) + c5*pb*sqrt(P)*exp(c6*v)
              + c7*wj*exp(c8*X - c9*e^2)/m^0.25;
          C = c10*P*sqrt(mc)*E^0.25*exp(c11*R - c12*v - c13*u*r + c14*e^2 - c15*y - c16*pb);
          W = c17*r*(wc + wj + (pb + pc)/2)*(mc/mb)^(1/3)*exp(-c18*e);
          U = c19*solid*z*sqrt(r*mc)/(m^0.2*wc^c20);
          P = r*(1 - u) + a;
          Q = r*((1 - u)/2 + e) + a" \
  --start c1=4 --start c3=0.1 --start c4=0.2 --start c10=2 --start c17=4 --start c19=5 --start c20=0.2

# The rest shape the curve of the cracked wall, so they leave out walls that peak as they crack.
# gives 0.5358 0.996 0.6561 0.3904
fit drift_at_peak_percent --errors relative --where "ductility_at_peak>3" \
  --x m=modulus_factor r=aspect_ratio a=column_depth_ratio u=opening_width_ratio \
      v=opening_height_ratio \
  --form "min(3.5, c1*exp(c2*u*v)/(m^c3*(r*(1 - u) + a)^c4))"

# gives 0.7067 1.118
fit cracking_ratio --where "ductility_at_peak>3" --x u=opening_width_ratio --form "c1*exp(-c2*u)"

# gives 0.6829 0.07021
fit rising_ratio --where "ductility_at_peak>3" --x s=shear_strength_ratio --form "c1/s^c2"

# gives 0.4098 0.5772 1.876 0.2542
fit falling_ratio --where "ductility_at_peak>3" \
  --x s=shear_strength_ratio "wj=tie_yield_ratio*jamb_ratio" pb=beam_load_ratio \
  --form "c1*exp(c2*wj - c3*pb)/s^c4"
