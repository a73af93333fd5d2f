"""The script that Streamlit runs for every page view. Worker processes import it too.

It has a folder of its own because Streamlit takes a `pages` folder beside it for a list of pages,
and then calls the first address that is asked for "not found".
"""

if __name__ == "__main__":
    from dashboard.launch import LAUNCH

    if LAUNCH.importing:  # Two threads that import pandas at once can get it half loaded.
        LAUNCH.importing.join()

    from dashboard.shell import draw_shell

    draw_shell()
