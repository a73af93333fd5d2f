"""The Folium map. It needs no internet: Leaflet, borders and town names are all local."""
