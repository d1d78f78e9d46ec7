from ptsched.ui.frame import navigate

navigate()
