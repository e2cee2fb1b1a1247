"""A layout becomes a scene, which a back end prints. It knows nothing of flows."""
