"""Evidence: the tested build-ups and the accuracy of the prediction."""
