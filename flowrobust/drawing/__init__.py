"""Pictures: a layout becomes a scene, which matplotlib draws or the TikZ writer prints."""
