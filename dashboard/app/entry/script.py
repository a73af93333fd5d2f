"""The script that Streamlit runs for every page view. Worker processes import it too."""

if __name__ == "__main__":
    from dashboard.app.launch import LAUNCH

    if LAUNCH.importing:  # Two threads that import pandas at once can get it half loaded.
        LAUNCH.importing.join()

    from dashboard.app.shell import draw_shell

    draw_shell()
