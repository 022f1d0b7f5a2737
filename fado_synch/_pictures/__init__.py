"""Pictures. matplotlib is loaded only when something is drawn."""
