"""The dashboard: a folder for each page, and the frame that they share."""
