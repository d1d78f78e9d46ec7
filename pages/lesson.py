from ptsched.ui import lesson
from ptsched.ui.frame import begin_without_jobs

begin_without_jobs()
lesson.page()
