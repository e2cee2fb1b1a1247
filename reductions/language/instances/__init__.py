"""What follows from the types of the fields: files, generators, shrinking and a picture."""
