"""Raw socket, VXI-11 and HiSLIP, served by one thread."""
