' Connects the add-in to Excel's events.
Option Explicit

Private WithEvents excelEvents As Application
Private repairAgain As Workbook

Private Sub Workbook_Open()
    Dim book As Workbook
    Set excelEvents = Application
    For Each book In Application.Workbooks
        bookRepair.RepairBook book, False
    Next book
End Sub

' Excel closes the add-in when it quits. If the user then cancels, the next call starts Python again.
Private Sub Workbook_BeforeClose(Cancel As Boolean)
    Set repairAgain = Nothing
    pythonServer.Disconnect
End Sub

Private Sub excelEvents_WorkbookOpen(ByVal Wb As Workbook)
    Dim waits As Boolean
    ' While a workbook leaves Protected View, Excel may refuse changes until it is activated.
    On Error Resume Next
    waits = Application.ProtectedViewWindows.Count > 0
    bookRepair.RepairBook Wb, False, waits
    If waits Then Set repairAgain = Wb
End Sub

Private Sub excelEvents_WorkbookActivate(ByVal Wb As Workbook)
    Dim book As Workbook
    Set book = repairAgain
    Set repairAgain = Nothing
    bookRepair.RepairBook book, False
End Sub

Private Sub excelEvents_SheetChange(ByVal Sh As Object, ByVal Target As Range)
    bookRepair.CheckEntry Target
End Sub
