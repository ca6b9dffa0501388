"""Pictures and tables of mmpar's runs."""
import os

# File locks fail on some cluster file systems, and mmpar never changes a file that has its name.
# HDF5 may read this only once, so it is set before any module imports h5py.
os.environ["HDF5_USE_FILE_LOCKING"] = "FALSE"
