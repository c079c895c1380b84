"""The routes: pages, and the JSON API."""
