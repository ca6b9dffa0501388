"""Pictures and tables of mmpar's runs."""
