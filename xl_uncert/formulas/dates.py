"""Dates as the day numbers that cells hold."""

from datetime import datetime, timedelta


def date_serial(moment: datetime, date1904: bool) -> float:
    """Excel's day number, right from March 1900 on."""
    epoch = datetime(1904, 1, 1) if date1904 else datetime(1899, 12, 30)
    return (moment.replace(tzinfo=None) - epoch) / timedelta(days=1)
