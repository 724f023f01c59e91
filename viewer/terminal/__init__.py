"""The commands of `ashwatch`. Qt and VTK are imported only by those that draw."""
