"""What every page has: the navigation, the style, the sidebar, the messages and the address."""

from pathlib import Path

import streamlit as st

from ptsched.charts.scene import THEMED
from ptsched.instance import Instance
from ptsched.samples import APP_FOLDER
from ptsched.ui import address, search, upload
from ptsched.ui.sidebar import sidebar
from ptsched.ui.widgets import problem
from ptsched.ui.workspace import Workspace

PAGES = ("schedule", "walkthrough", "clusters", "compare", "experiments")
PREVIEWED_CLUSTERS = 4

# Streamlit adds each new address to the history, where Back would then seem to do nothing.
_ONE_ENTRY_A_PAGE = """<script>
history.pushState = (state, title, address) => {
  const samePage = new URL(address, location).pathname === location.pathname;
  History.prototype[samePage ? "replaceState" : "pushState"].call(history, state, title, address);
};
</script>"""

# Dialogs lie outside the element that carries the theme, and their charts need it too.
_THEME_FOR_DIALOGS = """<script>{
  const app = document.querySelector(".stApp");
  const follow = () => (document.body.style.colorScheme = getComputedStyle(app).colorScheme);
  new MutationObserver(follow).observe(app, { attributeFilter: ["class"] });
  follow();
}</script>"""


def page_file(name: str) -> Path:
    return APP_FOLDER / "pages" / f"{name}.py"


def navigate() -> None:
    pages = [st.Page(page_file(n), title=n.capitalize(), default=n == PAGES[0]) for n in PAGES]
    page = st.navigation(pages, position="top")
    st.set_page_config(f"{page.title} · ptsched", "📐", layout="wide")
    st.session_state["navigated"] = True
    page.run()


def begin(several_clusters: bool = False) -> tuple[Workspace, Instance]:
    """Call this first on a page. With `several_clusters`, jobs set for one get four."""
    if not st.session_state.pop("navigated", False):
        # A fresh server runs the page of a direct link without app.py.
        navigate()
        st.stop()
    if "workspace" not in st.session_state:
        st.session_state["workspace"] = Workspace.at(st.query_params.to_dict())
    work: Workspace = st.session_state["workspace"]
    search.collect(work)

    instance = work.instance
    if several_clusters and instance.clusters == 1 and not work.clusters_set:
        instance = instance.on(clusters=PREVIEWED_CLUSTERS)
    st.html(_style())
    with st.sidebar:
        st.title("ptsched", anchor=False, width="content")
        sidebar(work, instance)
        st.html(_ONE_ENTRY_A_PAGE + _THEME_FOR_DIALOGS, unsafe_allow_javascript=True)
    with st.container():  # one slot, so that a message does not shift what follows
        if work.message:
            with st.container(horizontal=True, vertical_alignment="center"):
                problem(work.message)
                st.button("Dismiss", key="dismiss", on_click=lambda: setattr(work, "message", ""))
        upload.refusal(work)
    if {key: st.query_params[key] for key in address.KEYS if key in st.query_params} != work.link:
        st.query_params.from_dict(work.link)
    return work, instance


def _style() -> str:
    """Python is not told when the theme changes, so the browser recolours the charts."""
    rules = [
        '[data-testid="stMainBlockContainer"] { padding: 4rem min(2rem, 3vw) 3rem; }',
        '[data-testid="stSidebarHeader"] { height: 2.2rem; margin: 0 0 -2rem; }',
        '[data-testid="stSidebarUserContent"] { padding-bottom: 1rem; }',
        '[data-testid="stAlertContainer"] { padding-block: 0.45rem; }',
        '[data-testid="stCaptionContainer"] { opacity: 0.8; }',
    ]
    for name, (light, dark) in THEMED.items():
        rgb = ", ".join(str(int(light[i : i + 2], 16)) for i in (1, 3, 5))
        for paint in ("stroke",) if name == "paper" else ("stroke", "fill"):
            drawn = f'.js-plotly-plot [style*="{paint}: rgb({rgb})"]:not(.hovertext *)'
            rules.append(f"{drawn} {{ {paint}: light-dark({light}, {dark}) !important; }}")
    return f"<style>{' '.join(rules)}</style>"
