"""The bfp_lusol plugin."""
