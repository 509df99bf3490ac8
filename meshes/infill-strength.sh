# Repeats the infills' formula of docs/strut-formulas.md: sh meshes/infill-strength.sh DIR
# Cases 1 to 1000 are fitted, and the rest judge the fit. Each "gives" lists c1, c2 and so on.
set -e
out=${1:-infill}
strutfit sweep meshes/infill-strength-study.toml --out "$out"

fit() {
  strutfit derive "$out/results.csv" --holdout-where "case>1000" --out "$out/$1" --y "$@"
}

# gives 1.007 4.686 6.026 0.2027 0.4844 2.262 0.6809 1.052 2.771 0.6114 4.214 8.15 6.859 1.394 0.2785
fit stiffness_ratio --errors relative \
  --x m=modulus_factor r=aspect_ratio a=column_depth_ratio u=opening_width_ratio \
      v=opening_height_ratio e=opening_offset y=opening_rise "R={jamb_ratio>0}" \
      "solid={opening_kind=solid}" n=column_axial_ratio f=frame_bending_ratio \
      E=modulus_strength_ratio pb=beam_load_ratio pc=column_load_ratio \
  --form "c1*f*m^0.7 + m/(S + (1 - solid)/O);
          S = (c2 + c3/P^1.5)/(n^c4*exp(c5*sqrt(Gc + c6*Gb) + c7*u*R - c8*u*v + c9*e^2 + c10*e));
          O = c11*n*(1 - v)^2*exp(c12*y - c13*e) + c14*Gb*P + c15*Gc;
          P = r*(1 - u) + a;
          Gb = 1000*pb*r/(m*E);
          Gc = 1000*pc*r/(m*E*n)" \
  --start c1=1 --start c2=5 --start c3=5 --start c4=0.2 --start c11=5

# gives 3.297 0.6236 0.3337 1.804 0.3087 0.8641 0.8325 0.1592 0.5501 0.7825 1.82 2.017
fit peak_ratio --errors relative --as-strut \
  --x m=modulus_factor r=aspect_ratio a=column_depth_ratio u=opening_width_ratio \
      v=opening_height_ratio e=opening_offset "R={jamb_ratio>0}" s=shear_strength_ratio \
      mc=column_moment_ratio mb=beam_moment_ratio pb=beam_load_ratio \
  --form "c1*mc^c2*mb^c3 + 1/(1/S + 1/C);
          S = c4*sqrt(s*Q)*mb^(1/3)*exp(c5*R - c6*u*v)/(r^c7*m^c8) + c9*pb;
          C = c10*mc*P^c11*exp(-c12*v)/(Q*sqrt(mb*a));
          P = r*(1 - u) + a;
          Q = r*((1 - u)/2 + e) + a" \
  --start c1=3 --start c2=0.6 --start c3=0.3 --start c4=2 --start c10=1

# gives 1.278 1.791 0.1443 0.7829
fit drift_at_peak_percent --errors relative \
  --x m=modulus_factor u=opening_width_ratio v=opening_height_ratio mc=column_moment_ratio \
  --form "min(3.5, c1*exp(c2*u*v)*mc^c3/m^c4)"

# gives 0.6208 0.3828
fit cracking_ratio --x u=opening_width_ratio --form "c1*exp(-c2*u)"

# gives 0.6778 0.06614
fit rising_ratio --x s=shear_strength_ratio --form "c1/s^c2"

# gives 0.7226 0.04585
fit falling_ratio --x s=shear_strength_ratio --form "c1/s^c2"
