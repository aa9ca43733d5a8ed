"""The RQ worker (`process`) and its job function (`run`)."""
