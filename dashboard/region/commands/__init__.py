"""This feature's commands. They import no Streamlit."""
