' Excel saves a call with the path of its own add-in before it, which is #NAME? to Calc.

' To run by hand, on the document in front.
Sub XlUncertRepairWorkbook()
    Dim bChanged As Boolean, sNotice As String
    If Not XlUncertIsSpreadsheet(ThisComponent) Then Exit Sub
    XlUncertRepair(ThisComponent, bChanged, sNotice)
    If sNotice <> "" Then MsgBox(sNotice, MB_ICONEXCLAMATION, "xl-uncert")
End Sub

' LibreOffice runs this for every document that it opens, so it must never show an error.
Sub XlUncertOnLoad(oEvent)
    Dim oDocument, bModified As Boolean, bChanged As Boolean, sNotice As String
    On Error GoTo Failed
    oDocument = oEvent.Source
    If Not XlUncertIsSpreadsheet(oDocument) Then Exit Sub
    bModified = oDocument.isModified()
    XlUncertRepair(oDocument, bChanged, sNotice)
    If bChanged Then
        oDocument.getUndoManager().clear()
        If Not oDocument.isReadonly() Then oDocument.setModified(bModified)
    End If
    If sNotice <> "" And Not XlUncertIsHidden(oDocument) Then
        MsgBox(sNotice, MB_ICONEXCLAMATION, "xl-uncert")
    End If
Failed:
End Sub

' A script that opens a document unseen must not be held up by a dialog.
Function XlUncertIsHidden(oDocument) As Boolean
    Dim aSetting
    For Each aSetting In oDocument.getArgs()
        If aSetting.Name = "Hidden" Then XlUncertIsHidden = aSetting.Value
    Next
End Function

' sNotice gets a paragraph for each thing that only the user can put right.
Sub XlUncertRepair(oDocument, bChanged As Boolean, sNotice As String)
    Dim oSheet, aFix, i As Long
    Dim aFixes As New Collection
    XlUncertRepairNames(oDocument.NamedRanges, bChanged)
    For i = 0 To oDocument.getSheets().getCount() - 1
        oSheet = oDocument.getSheets().getByIndex(i)
        XlUncertRepairNames(oSheet.NamedRanges, bChanged)
        XlUncertFindFixes(oSheet, aFixes, sNotice)
    Next
    For Each aFix In aFixes
        XlUncertEnter(aFix(0), aFix(1))
        bChanged = True
    Next
    XlUncertFindHiddenCalls(oDocument, sNotice)
End Sub

' The formulas are read by the block, since another document may have thousands of errors.
Sub XlUncertFindFixes(oSheet, aFixes, sNotice As String)
    Dim oErrors, oPart, aRows, sNew As String, i As Long, r As Long, c As Long
    oErrors = oSheet.queryFormulaCells(com.sun.star.sheet.FormulaResult.ERROR)
    For i = 0 To oErrors.getCount() - 1
        oPart = oErrors.getByIndex(i)
        aRows = oPart.getFormulaArray()
        For r = 0 To UBound(aRows)
            For c = 0 To UBound(aRows(r))
                XlUncertRepaired(aRows(r)(c), sNew)
                If sNew <> "" And oSheet.isProtected() Then
                    If oPart.getCellByPosition(c, r).CellProtection.IsLocked Then
                        sNotice = sNotice & "The sheet " & oSheet.getName() & " is protected, " & _
                            "so its xl-uncert formulas from Excel could not be repaired. " & _
                            "Unprotect it, and run the macro XlUncertRepairWorkbook." & Chr(10)
                        Exit Sub
                    End If
                End If
                If sNew <> "" Then aFixes.Add(Array(oPart.getCellByPosition(c, r), sNew))
            Next
        Next
    Next
End Sub

' A defined name that is spelled like one of our functions takes its place in a call.
Sub XlUncertFindHiddenCalls(oDocument, sNotice As String)
    Dim oSheets, oNames, sName, sCell As String, i As Long, j As Long
    oSheets = oDocument.getSheets()
    For i = -1 To oSheets.getCount() - 1
        If i < 0 Then oNames = oDocument.NamedRanges Else oNames = oSheets.getByIndex(i).NamedRanges
        For Each sName In oNames.getElementNames()
            If XlUncertHolds(" " & XLU_FUNCTIONS & " ", " " & UCase(sName) & " ") Then
                sCell = ""
                For j = 0 To oSheets.getCount() - 1
                    If sCell = "" And (i < 0 Or i = j) Then
                        sCell = XlUncertFailedCall(oSheets.getByIndex(j), UCase(sName))
                    End If
                Next
                If sCell <> "" Then sNotice = sNotice & "The defined name " & sName & " hides " & _
                    "the function of that name, which " & sCell & " calls. Rename it under " & _
                    "Sheet > Named Ranges and Expressions > Manage." & Chr(10)
            End If
        Next
    Next
End Sub

' The first cell that calls the function and shows an error, or "".
Function XlUncertFailedCall(oSheet, sFunction) As String
    Dim oCell
    For Each oCell In oSheet.queryFormulaCells(com.sun.star.sheet.FormulaResult.ERROR).getCells()
        If XlUncertHolds(oCell.getFormula(), sFunction & "(") Then
            XlUncertFailedCall = Replace(oCell.AbsoluteName, "$", "")
            Exit Function
        End If
    Next
End Function

Sub XlUncertEnter(oCell, sFormula)
    Dim oArray
    If Left(sFormula, 1) <> "{" Then
        oCell.setFormula(sFormula)
    ElseIf oCell.getFormula() <> sFormula Then
        oArray = oCell.getSpreadsheet().createCursorByRange(oCell)
        oArray.collapseToCurrentArray()
        oArray.setArrayFormula(Mid(sFormula, 2, Len(sFormula) - 2))
    End If
End Sub

Sub XlUncertRepairNames(oNames, bChanged As Boolean)
    Dim sNew As String, i As Long
    For i = 0 To oNames.getCount() - 1
        XlUncertRepaired(oNames.getByIndex(i).getContent(), sNew)
        If sNew <> "" Then
            oNames.getByIndex(i).setContent(sNew)
            bChanged = True
        End If
    Next
End Sub

' sNew is "" if there is nothing to repair. Python is started only for a formula that may call us.
Sub XlUncertRepaired(sFormula, sNew As String)
    Dim sName, aReply, oNoAnchor
    sNew = ""
    If Not (XlUncertHolds(sFormula, "!") Or XlUncertHolds(sFormula, "_XL")) Then Exit Sub
    For Each sName In Split(XLU_FUNCTIONS, " ")
        If XlUncertHolds(sFormula, sName & "(") Then
            XlUncertRequest(XLU_REPAIR, Array(sFormula), oNoAnchor, aReply)
            If aReply(0) <> "value" Then Exit Sub
            If StrComp(aReply(1), sFormula, 0) <> 0 Then sNew = aReply(1)
            Exit Sub
        End If
    Next
End Sub
