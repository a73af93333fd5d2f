"""The script that Streamlit runs for every page view. Worker processes import it too."""

if __name__ == "__main__":
    from dashboard.shell import draw_shell

    draw_shell()
