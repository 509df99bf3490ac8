"""Results to look at: any figure through `plotting`, and stress contours in a window.

`launch` starts `window` in a child process: without OpenGL, VTK kills the process it is in.
"""
