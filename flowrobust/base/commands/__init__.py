"""What the two commands share: exit codes, messages, progress and some options."""
