"""The stages that make traffic of a table. `flight_list.py` runs them in order."""
