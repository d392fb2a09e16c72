"""What could really be saved: FCFS, live replanning and perfect foresight on the same days."""
