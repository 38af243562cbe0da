"""The checker. It works from the definitions, and shares no logic with the solver."""
