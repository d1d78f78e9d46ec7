from ptsched.ui import lesson
from ptsched.ui.frame import begin

begin()
lesson.page()
