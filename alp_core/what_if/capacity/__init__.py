"""What the runways can take under unending demand."""
