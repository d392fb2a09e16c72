"""The timeline: a plan's scene, and the browser code that draws it anywhere."""
