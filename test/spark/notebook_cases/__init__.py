"""Notebook code that runs both on real Spark and, converted, on Tarn."""
