"""A plan and a bench file put together: the mask, the RF paths and the antenna."""
