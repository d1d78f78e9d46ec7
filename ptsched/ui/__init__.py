"""The only Streamlit code beside the pages: state, caches and widgets."""
