"""What the buttons of Excel's ribbon and of Calc's menu do, written once for both."""
