' One action of the ribbon: it takes the steps that Python names. See hosts/actions/steps.py.
Option Explicit

Private Const CAPTION_TEXT As String = "xl-uncert"
Private Const FILE_PICKER As Long = 3
Private Const FOLDER_PICKER As Long = 4

Private ownBook As Workbook
' A ticket, the kind of step, and its details.
Private latest As Variant
Private stepFault As String

' Both say whether the action now waits for long work, and is to be looked at again later.
Public Function BeginWaits(ByVal actionName As String) As Boolean
    Dim request As Variant
    request = Array(actionName, "", "", 0, 0, "")
    DescribeClick request
    latest = pythonServer.AskPython("begin_action", request, ownBook)
    BeginWaits = TakeSteps()
End Function

Public Function StillWaits() As Boolean
    SendAnswer ""
    StillWaits = TakeSteps()
End Function

' There may be no workbook, as in Protected View, or no cell, as on a chart's sheet.
Private Sub DescribeClick(ByRef request As Variant)
    Dim chosen As Range
    On Error GoTo done
    Set ownBook = Application.ActiveWorkbook
    request(1) = ownBook.FullName
    If ownBook.ProtectStructure Then request(5) = "protected"
    Set chosen = Application.ActiveCell
    request(3) = chosen.Row
    request(4) = chosen.Column
    request(2) = chosen.Worksheet.Name
done:
End Sub

Private Function TakeSteps() As Boolean
    Do While IsArray(latest)
        If latest(1) = "progress" Or latest(1) = "wait" Then
            Application.StatusBar = latest(2)
        ElseIf latest(1) <> "add sheet" Then
            Application.StatusBar = False
        End If
        TakeSteps = (latest(1) = "wait")
        If TakeSteps Or latest(1) = "end" Then Exit Function
        SendAnswer AnswerToStep()
    Loop
    Application.StatusBar = False
    MsgBox "xl-uncert could not reach Python. Close Excel, and run the installer of xl-uncert again.", vbExclamation, CAPTION_TEXT
End Function

Private Sub SendAnswer(ByVal answer As String)
    Dim request As Variant
    request = Array(latest(0), answer, stepFault)
    stepFault = ""
    latest = pythonServer.AskPython("answer_step", request, ownBook)
End Sub

Private Function AnswerToStep() As String
    Dim writer As XlUncertSheet
    On Error GoTo failed
    Select Case latest(1)
        Case "say": MsgBox latest(2), vbInformation, CAPTION_TEXT
        Case "warn": MsgBox latest(2), vbExclamation, CAPTION_TEXT
        Case "confirm"
            If MsgBox(latest(2), vbYesNo + vbQuestion + vbDefaultButton2, CAPTION_TEXT) = vbYes Then AnswerToStep = "yes"
        Case "ask": AnswerToStep = InputBox(latest(2), CAPTION_TEXT, latest(3))
        Case "pick file": AnswerToStep = PickedPath(FILE_PICKER)
        Case "pick folder": AnswerToStep = PickedPath(FOLDER_PICKER)
        Case "pick new file": AnswerToStep = NewPath()
        Case "calculate": Application.Calculate
        Case "save copy": ownBook.SaveCopyAs latest(2)
        Case "open workbook": Application.Workbooks.Open latest(2)
        Case "open page": ThisWorkbook.FollowHyperlink latest(2)
        Case "add sheet"
            Set writer = New XlUncertSheet
            writer.AddSheetTo ownBook, latest
            AnswerToStep = writer.refusedExtras
            stepFault = writer.sheetFault
    End Select
    Exit Function
failed:
    stepFault = "error " & Err.Number & ". " & Err.Description
End Function

Private Function PickedPath(ByVal pickerKind As Long) As String
    Dim picker As Object
    Set picker = Application.FileDialog(pickerKind)
    picker.Title = latest(2)
    picker.InitialFileName = latest(3) & "\"
    picker.AllowMultiSelect = False
    If picker.Show = -1 Then PickedPath = picker.SelectedItems(1)
End Function

' It gives False if the user cancels, and writes nothing.
Private Function NewPath() As String
    Dim picked As Variant
    picked = Application.GetSaveAsFilename(latest(3) & "\" & latest(4), "Workbook (*" & latest(5) & "),*" & latest(5), 1, latest(2))
    If VarType(picked) = vbString Then NewPath = picked
End Function
