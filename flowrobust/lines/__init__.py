"""Line planning as a problem for the robust approaches."""
