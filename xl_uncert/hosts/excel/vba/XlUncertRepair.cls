' Ties a workbook's calls to this copy of the add-in: those that point at another computer's
' copy, and the bare ones that other programs write. What Excel refuses is left as it was, and named.
Option Explicit

Private Const MOST_LISTED As Long = 5
Private Const RUN_AGAIN As String = "then press Alt+F8 and run XlUncertRepairWorkbook."

Private notice As String

' triedAgain says that another attempt follows, which will tell the user what is left.
Public Sub RepairBook(ByVal book As Workbook, ByVal byHand As Boolean, Optional ByVal triedAgain As Boolean = False)
    Dim eventsWereOn As Boolean, alertsWereOn As Boolean
    If book Is Nothing Then Exit Sub
    On Error Resume Next
    If book.IsAddin Then Exit Sub
    ' Stopped half way, this would leave calculation on manual. Excel resets the key by itself.
    Application.EnableCancelKey = xlDisabled
    eventsWereOn = Application.EnableEvents
    alertsWereOn = Application.DisplayAlerts
    Application.EnableEvents = False
    Application.DisplayAlerts = False
    notice = ""
    RepairCalls book, byHand, triedAgain
    Application.DisplayAlerts = alertsWereOn
    Application.EnableEvents = eventsWereOn
    ShowNotice book
End Sub

' Says at once why a call that has just been typed gives an error, if a defined name hides it.
Public Sub CheckEntry(ByVal target As Range)
    Dim survey As XlUncertSurvey
    On Error GoTo failed
    If target.CountLarge > 1 Then Exit Sub
    If Not IsError(target.Value2) Then Exit Sub
    Set survey = New XlUncertSurvey
    survey.LookAtEntry target
    notice = ""
    AddNotice "", survey.hiddenCalls, vbLf, ""
    ShowNotice target.Worksheet.Parent
failed:
End Sub

Private Sub RepairCalls(ByVal book As Workbook, ByVal byHand As Boolean, ByVal triedAgain As Boolean)
    Dim survey As XlUncertSurvey, entering As New XlUncertEntry, cellsLeft As New Collection, wasSaved As Boolean
    Set survey = New XlUncertSurvey
    survey.LookOver book, byHand
    If survey.staleLinks.Count + survey.namesToEnter.Count + survey.cellsToEnter.Count > 0 Then
        ' Without Python the repair would put errors in the place of the saved results.
        If Not pythonServer.IsWorking() Then Exit Sub
        If Not byHand Then
            If Not StopsAutoSave(book) Then Exit Sub
        End If
        wasSaved = book.Saved
        If survey.staleLinks.Count > 0 Then
            Relink book, survey.staleLinks
            Set survey = New XlUncertSurvey
            survey.LookOver book, byHand
        End If
        entering.EnterAgain survey, cellsLeft
        ' The repair is made again at each opening, so it is no reason to ask for a save.
        If wasSaved Then book.Saved = True
    End If
    If triedAgain Then Exit Sub
    AddNotice "", survey.hiddenCalls, vbLf, ""
    AddNotice "These sheets are protected, so their xl-uncert formulas could not be tied to this computer's add-in, and may give #NAME? at the next change: ", _
        survey.protectedSheets, ", ", ". Unprotect them, " & RUN_AGAIN
    AddNotice "Excel refused the repair of the xl-uncert formulas in ", cellsLeft, ", ", ". Enter them again, without a path before the function's name."
End Sub

' AutoSave would store the repair in the file at once, whatever Saved says.
Private Function StopsAutoSave(ByVal book As Object) As Boolean
    On Error Resume Next
    If SavesItself(book) Then
        book.AutoSaveOn = False
        If SavesItself(book) Then
            notice = "The xl-uncert formulas need a repair on this computer, which AutoSave would store in the file. Turn AutoSave off, " & RUN_AGAIN
            Exit Function
        End If
        notice = "AutoSave has been turned off for this workbook. Its xl-uncert formulas needed a repair on this computer, and merely opening a record must not change the file. Save your own changes by hand, or turn AutoSave on again."
    End If
    StopsAutoSave = True
End Function

' Excel 2016 and 2019 may lack AutoSaveOn, hence the late binding.
Private Function SavesItself(ByVal book As Object) As Boolean
    On Error Resume Next
    SavesItself = book.AutoSaveOn
End Function

Private Sub Relink(ByVal book As Workbook, ByVal links As Collection)
    Dim link As Variant
    On Error Resume Next
    For Each link In links
        book.ChangeLink link, ThisWorkbook.FullName, xlLinkTypeExcelLinks
    Next link
End Sub

Private Sub AddNotice(ByVal opening As String, ByVal entries As Collection, ByVal between As String, ByVal ending As String)
    Dim place As Long
    If entries.Count = 0 Then Exit Sub
    If notice <> "" Then notice = notice & vbLf & vbLf
    notice = notice & opening & entries(1)
    For place = 2 To entries.Count
        If place > MOST_LISTED Then
            notice = notice & between & "and " & (entries.Count - MOST_LISTED) & " more"
            Exit For
        End If
        notice = notice & between & entries(place)
    Next place
    notice = notice & ending
End Sub

' A macro that has turned alerts off must not be held up by a dialog.
Private Sub ShowNotice(ByVal book As Workbook)
    If notice = "" Then Exit Sub
    If Application.DisplayAlerts Then
        MsgBox notice, vbExclamation, "xl-uncert: " & book.Name
    Else
        Application.StatusBar = Left$("xl-uncert: " & book.Name & ": " & notice, 255)
    End If
End Sub
