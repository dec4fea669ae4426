' Connects the add-in to Excel's events and to its ribbon. No cell can call what is in this module.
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
    ribbonActions.DropWaiting
    pythonServer.Disconnect
End Sub

' Every button of the ribbon calls this, and has the name of its action as its tag.
Public Sub RibbonClicked(ByVal button As Object)
    ribbonActions.StartAction button.Tag
End Sub

' Excel's timer calls this while an action is at work in a process of its own.
Public Sub TimerRang()
    ribbonActions.LookAtWaiting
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
