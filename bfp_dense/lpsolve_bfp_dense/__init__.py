"""The bfp_dense plugin."""
