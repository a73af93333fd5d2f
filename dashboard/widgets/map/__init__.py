"""The Folium map. It needs no internet: Leaflet, the landscape and town names are all local."""
