' The menu: it takes the steps of an action, as Python names them. See hosts/actions/steps.py.

Sub XlUncertAct(sAction As String)
    Dim oDocument, oAnchor, oStatus, aClick, aReply, aStep, sAnswer As String, sFault As String
    ' Calc must not repaint, and so calculate, between our statements. Wait and dialogs let it.
    EnableReschedule(False)
    On Error GoTo Failed
    oDocument = ThisComponent
    If Not XlUncertIsSpreadsheet(oDocument) Then Exit Sub
    XlUncertDescribeClick(oDocument, sAction, aClick)
    oAnchor = oDocument.getSheets().getByIndex(0)
    XlUncertRequest(XLU_BEGIN, aClick, oAnchor, aReply)
    Do While aReply(0) = "value"
        aStep = aReply(1)
        XlUncertShowStatus(oDocument, aStep, oStatus)
        If aStep(1) = "end" Then Exit Sub
        XlUncertTakeStep(oDocument, aStep, sAnswer, sFault)
        XlUncertRequest(XLU_ANSWER, Array(aStep(0), sAnswer, sFault), oAnchor, aReply)
    Loop
    XlUncertShowStatus(oDocument, Array(0, "end"), oStatus)
    MsgBox("xl-uncert is not running (" & aReply(1) & "). Close LibreOffice, and run the " & _
        "installer of xl-uncert again.", MB_ICONEXCLAMATION, "xl-uncert")
    Exit Sub
Failed:
    MsgBox("The action could not be finished. Calc said: " & Error$, MB_ICONEXCLAMATION, "xl-uncert")
End Sub

Sub XlUncertDescribeClick(oDocument, sAction As String, aClick)
    Dim oView, sFile As String, sObstacle As String, aCursor
    oView = oDocument.getCurrentController()
    ' What is still being typed in a cell belongs to the workbook too.
    XlUncertDispatch(oView, ".uno:AcceptFormula")
    sFile = ConvertFromURL(oDocument.getURL())
    If sFile = "" Then sFile = oDocument.getTitle()
    If oDocument.isProtected() Then sObstacle = "protected"
    If oDocument.isReadonly() Then sObstacle = "read-only"
    aClick = Array(sAction, sFile, "", 0, 0, sObstacle)
    ' No cell is selected in the print preview, or while a chart is.
    If Not HasUnoInterfaces(oView, "com.sun.star.sheet.XSpreadsheetView") Then Exit Sub
    If Not HasUnoInterfaces(oView.getSelection(), "com.sun.star.sheet.XSheetOperation") Then Exit Sub
    ' Only the view's data tell which cell of a selection has the cursor.
    aCursor = Split(oView.getViewData(), ";")(3 + oView.getActiveSheet().getRangeAddress().Sheet)
    aCursor = Split(Replace(aCursor, "+", "/"), "/")
    aClick(2) = oView.getActiveSheet().getName()
    aClick(3) = CLng(aCursor(1)) + 1
    aClick(4) = CLng(aCursor(0)) + 1
End Sub

Sub XlUncertDispatch(oView, sCommand As String)
    CreateUnoService("com.sun.star.frame.DispatchHelper").executeDispatch( _
        oView.getFrame(), sCommand, "", 0, Array())
End Sub

' The user may have closed the document in the meantime, which stops no work.
' vShown keeps the indicator. Basic would refuse it while Empty, if a dot followed it here.
Sub XlUncertShowStatus(oDocument, aStep, vShown)
    Dim oStatus
    On Error GoTo Failed
    oStatus = vShown
    If aStep(1) = "progress" Or aStep(1) = "wait" Then
        If IsEmpty(oStatus) Then
            oStatus = oDocument.getCurrentController().getFrame().createStatusIndicator()
            oStatus.start(aStep(2), 100)
            vShown = oStatus
        End If
        oStatus.setText(aStep(2))
        oStatus.setValue(CLng(100 * aStep(3)))
    ElseIf Not IsEmpty(oStatus) And aStep(1) <> "add sheet" Then
        vShown = Empty
        oStatus.end()
    End If
Failed:
End Sub

' aStep is a ticket, a kind, and the details.
Sub XlUncertTakeStep(oDocument, aStep, sAnswer As String, sFault As String)
    Dim aFilter As New com.sun.star.beans.PropertyValue
    On Error GoTo Failed
    sAnswer = ""
    sFault = ""
    Select Case aStep(1)
    Case "wait"
        Wait 200
    Case "calculate"
        oDocument.calculate()
    Case "add sheet"
        XlUncertAddSheet(oDocument, aStep, sAnswer, sFault)
    Case "save copy"
        aFilter.Name = "FilterName"
        aFilter.Value = "Calc MS Excel 2007 XML"
        oDocument.storeToURL(ConvertToURL(aStep(2)), Array(aFilter))
    Case "open workbook"
        If IsNull(StarDesktop.loadComponentFromURL(ConvertToURL(aStep(2)), "_blank", 0, Array())) Then
            sFault = "Calc cannot read it."
        End If
    Case "open page"
        CreateUnoService("com.sun.star.system.SystemShellExecute").execute(ConvertToURL(aStep(2)), "", 0)
    Case Is <> "progress"
        XlUncertShowDialog(aStep, sAnswer)
    End Select
    Exit Sub
Failed:
    sFault = Error$
End Sub
