"""Cases that hold the Spark SQL translator to real Spark."""
