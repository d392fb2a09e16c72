"""A flight list to fill in."""

TEMPLATE_NAME = "flight_list_template.csv"
# Only the target is required. An empty cell gets its default.
TEMPLATE = b"""\
callsign,type,wake,date,target,earliest,latest,early_cost,late_cost,runways
ALP101,B77W,H,2026-06-01,09:00,08:58,09:30,1.2,2.4,
BRZ202,A320,M,2026-06-01,09:01,,,0.4,0.8,
CIR303,AT76,,2026-06-01,09:01:30,,,,,
"""
