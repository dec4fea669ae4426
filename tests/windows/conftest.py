# These run under Wine, and can be imported only there.
collect_ignore = ["client.py", "real_com.py", "variants.py"]
