' The steps of an action that speak to the user. sAnswer stays empty if the user cancels.

Sub XlUncertShowDialog(aStep, sAnswer As String)
    Select Case aStep(1)
    Case "say"
        MsgBox(aStep(2), MB_ICONINFORMATION, "xl-uncert")
    Case "warn"
        MsgBox(aStep(2), MB_ICONEXCLAMATION, "xl-uncert")
    Case "confirm"
        If MsgBox(aStep(2), MB_YESNO + MB_ICONQUESTION + MB_DEFBUTTON2, "xl-uncert") = IDYES Then
            sAnswer = "yes"
        End If
    Case "ask", "choose"
        XlUncertAsk(aStep, sAnswer)
    Case "pick file", "pick new file", "pick folder"
        XlUncertPick(aStep, sAnswer)
    End Select
End Sub

' A question above a line to type in, or above a list. Basic's InputBox would cut a long one short.
Sub XlUncertAsk(aStep, sAnswer As String)
    Const WIDE = 340
    Dim oModel, oDialog, oPart, sLine, aChoices, nTop As Long, nHeight As Long, i As Long
    oModel = CreateUnoService("com.sun.star.awt.UnoControlDialogModel")
    For Each sLine In Split(aStep(2), Chr(10))
        nHeight = nHeight + 9 * (Len(sLine) \ 85 + 1)
    Next
    XlUncertAddControl(oModel, "FixedText", "question", Array(8, 8, WIDE, nHeight), oPart)
    oPart.MultiLine = True
    oPart.NoLabel = True
    oPart.Label = aStep(2)
    nTop = nHeight + 12
    If aStep(1) = "ask" Then
        nHeight = 14
        XlUncertAddControl(oModel, "Edit", "answer", Array(8, nTop, WIDE, nHeight), oPart)
        oPart.Text = aStep(3)
    Else
        nHeight = 130
        XlUncertAddControl(oModel, "ListBox", "answer", Array(8, nTop, WIDE, nHeight), oPart)
        aChoices = DimArray(UBound(aStep) - 3)
        For i = 0 To UBound(aChoices)
            aChoices(i) = aStep(i + 3)
        Next
        oPart.StringItemList = aChoices
        oPart.SelectedItems = Array(0)
    End If
    nTop = nTop + nHeight + 8
    XlUncertAddControl(oModel, "Button", "ok", Array(WIDE - 98, nTop, 50, 15), oPart)
    oPart.PushButtonType = com.sun.star.awt.PushButtonType.OK
    oPart.DefaultButton = True
    XlUncertAddControl(oModel, "Button", "cancel", Array(WIDE - 42, nTop, 50, 15), oPart)
    oPart.PushButtonType = com.sun.star.awt.PushButtonType.CANCEL
    oModel.Title = "xl-uncert"
    oModel.Width = WIDE + 16
    oModel.Height = nTop + 23
    oDialog = CreateUnoService("com.sun.star.awt.UnoControlDialog")
    oDialog.setModel(oModel)
    oDialog.createPeer(CreateUnoService("com.sun.star.awt.Toolkit"), Null)
    XlUncertCentre(oDialog)
    If oDialog.execute() = 1 Then
        oPart = oDialog.getControl("answer")
        If aStep(1) = "ask" Then
            sAnswer = oPart.getText()
        ElseIf oPart.getSelectedItemPos() >= 0 Then
            sAnswer = CStr(oPart.getSelectedItemPos() + 1)
        End If
    End If
    oDialog.dispose()
End Sub

Sub XlUncertCentre(oDialog)
    Dim aWindow, aOwn
    ' There may be no window in front.
    On Error GoTo Failed
    aWindow = StarDesktop.getCurrentFrame().getContainerWindow().getPosSize()
    aOwn = oDialog.getPosSize()
    oDialog.setPosSize((aWindow.Width - aOwn.Width) \ 2, (aWindow.Height - aOwn.Height) \ 2, _
        0, 0, com.sun.star.awt.PosSize.POS)
Failed:
End Sub

' aBox is the left, the top, the width and the height.
Sub XlUncertAddControl(oModel, sKind As String, sName As String, aBox, vAdded)
    Dim oPart
    oPart = oModel.createInstance("com.sun.star.awt.UnoControl" & sKind & "Model")
    oPart.PositionX = aBox(0)
    oPart.PositionY = aBox(1)
    oPart.Width = aBox(2)
    oPart.Height = aBox(3)
    oModel.insertByName(sName, oPart)
    vAdded = oPart
End Sub

Sub XlUncertPick(aStep, sAnswer As String)
    Dim oPicker
    If aStep(1) = "pick folder" Then
        oPicker = CreateUnoService("com.sun.star.ui.dialogs.FolderPicker")
    Else
        oPicker = CreateUnoService("com.sun.star.ui.dialogs.FilePicker")
    End If
    If aStep(1) = "pick new file" Then
        oPicker.initialize(Array(com.sun.star.ui.dialogs.TemplateDescription.FILESAVE_SIMPLE))
        oPicker.appendFilter("Workbook", "*" & aStep(5))
        oPicker.setDefaultName(aStep(4))
    ElseIf aStep(1) = "pick file" Then
        oPicker.initialize(Array(com.sun.star.ui.dialogs.TemplateDescription.FILEOPEN_SIMPLE))
    End If
    oPicker.setTitle(aStep(2))
    oPicker.setDisplayDirectory(ConvertToURL(aStep(3)))
    If oPicker.execute() <> 1 Then Exit Sub
    If aStep(1) = "pick folder" Then
        sAnswer = ConvertFromURL(oPicker.getDirectory())
    Else
        sAnswer = ConvertFromURL(oPicker.getSelectedFiles()(0))
    End If
End Sub
