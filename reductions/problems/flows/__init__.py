"""The robust flow problem, with its instances, picture and costs."""
