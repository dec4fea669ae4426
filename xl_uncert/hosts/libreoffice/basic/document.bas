' Looking into the open document. document.py asks. Rows and columns count from 0.

' A range's address, the size of the part that was read, its rows, and the range itself.
Function XlUncertRead(oRange)
    Dim aAt, aPart, nRows As Long, nColumns As Long, aRows
    aAt = oRange.getRangeAddress()
    nRows = aAt.EndRow - aAt.StartRow + 1
    nColumns = aAt.EndColumn - aAt.StartColumn + 1
    If CDbl(nRows) * nColumns <= XLU_READ_WHOLE Then
        aRows = oRange.getDataArray()
    Else
        nRows = 1
        nColumns = 1
        For Each aPart In oRange.queryContentCells(XLU_FILLED).getRangeAddresses()
            If aPart.EndRow - aAt.StartRow >= nRows Then nRows = aPart.EndRow - aAt.StartRow + 1
            If aPart.EndColumn - aAt.StartColumn >= nColumns Then
                nColumns = aPart.EndColumn - aAt.StartColumn + 1
            End If
        Next
        aRows = Array()
        If CDbl(nRows) * nColumns <= XLU_MOST_CELLS Then
            aRows = oRange.getCellRangeByPosition(0, 0, nColumns - 1, nRows - 1).getDataArray()
        End If
    End If
    XlUncertRead = Array("range", oRange.AbsoluteName, nRows, nColumns, aRows, oRange)
End Function

' oAnchor is a range among the call's arguments, if there is one.
Sub XlUncertAnswer(oOut, aAsked, oAnchor)
    Dim oDocument, oSheet, oRange
    oOut.writeShort(XLU_LIST)
    If aAsked(0) = "calls" Then
        XlUncertPutCalls(oOut, aAsked(1), oAnchor)
    Else
        oDocument = XlUncertDocument(oAnchor)
        If UBound(aAsked) > 0 Then oSheet = oDocument.getSheets().getByName(aAsked(1))
        If UBound(aAsked) = 5 Then
            oRange = oSheet.getCellRangeByPosition(aAsked(2), aAsked(3), aAsked(4), aAsked(5))
        End If
        Select Case aAsked(0)
        Case "identity"
            XlUncertPut(oOut, oDocument.RuntimeUID)
        Case "sheets"
            XlUncertPut(oOut, oDocument.getSheets().getElementNames())
        Case "values"
            XlUncertPutRange(oOut, XlUncertRead(oRange))
        Case "formulas"
            XlUncertPutFormulas(oOut, oRange, "=")
        Case "percent formats"
            XlUncertPutPercentFormats(oOut, oRange, oDocument.getNumberFormats())
        Case "names"
            XlUncertPutNames(oOut, oSheet.NamedRanges, "=")
            XlUncertPutNames(oOut, oDocument.NamedRanges, "=")
        Case "tables"
            XlUncertPutTables(oOut, oDocument)
        End Select
    End If
    oOut.writeShort(XLU_END)
End Sub

' ThisComponent is the window in front, which need not be the document that is being calculated.
Function XlUncertDocument(oRange)
    XlUncertDocument = oRange.getSpreadsheet().getDrawPage().getForms().getParent()
End Function

' Each formula that holds sWanted, in English: its sheet, row, column and text.
Sub XlUncertPutFormulas(oOut, oRange, sWanted)
    Dim oFound, oPart, aAt, aRow, sFormula, sSheet As String, i As Long, r As Long, c As Long
    sSheet = oRange.getSpreadsheet().getName()
    oFound = oRange.queryContentCells(XLU_FORMULAS)
    For i = 0 To oFound.getCount() - 1
        oPart = oFound.getByIndex(i)
        aAt = oPart.getRangeAddress()
        r = aAt.StartRow
        For Each aRow In oPart.getFormulaArray()
            c = 0
            For Each sFormula In aRow
                If XlUncertHolds(sFormula, sWanted) Then
                    XlUncertPut(oOut, Array(sSheet, r, aAt.StartColumn + c, sFormula))
                End If
                c = c + 1
            Next
            r = r + 1
        Next
    Next
End Sub

' Each block of filled cells whose number format holds a %: the format, and the block's address.
Sub XlUncertPutPercentFormats(oOut, oRange, oFormats)
    Dim oGroups, oFilled, sFormat As String, i As Long, j As Long
    oGroups = oRange.getUniqueCellFormatRanges()
    For i = 0 To oGroups.getCount() - 1
        sFormat = oFormats.getByKey(oGroups.getByIndex(i).NumberFormat).FormatString
        If XlUncertHolds(sFormat, "%") Then
            oFilled = oGroups.getByIndex(i).queryContentCells(XLU_FILLED)
            For j = 0 To oFilled.getCount() - 1
                XlUncertPut(oOut, Array(sFormat, oFilled.getByIndex(j).AbsoluteName))
            Next
        End If
    Next
End Sub

' Each defined name that holds sWanted: its name, the row and column it is seen from, and its text.
Sub XlUncertPutNames(oOut, oNames, sWanted)
    Dim oName, aAt, sFormula As String, i As Long
    For i = 0 To oNames.getCount() - 1
        oName = oNames.getByIndex(i)
        sFormula = "=" & oName.getContent()
        If XlUncertHolds(sFormula, sWanted) Then
            aAt = oName.getReferencePosition()
            XlUncertPut(oOut, Array(oName.getName(), aAt.Row, aAt.Column, sFormula))
        End If
    Next
End Sub

Sub XlUncertPutTables(oOut, oDocument)
    Dim oTable, i As Long
    For i = 0 To oDocument.DatabaseRanges.getCount() - 1
        oTable = oDocument.DatabaseRanges.getByIndex(i)
        XlUncertPut(oOut, Array(oTable.getName(), oTable.getReferredCells().AbsoluteName, _
            IIf(oTable.ContainsHeader, 1, 0), IIf(oTable.TotalsRow, 1, 0)))
    Next
End Sub

' For each document a list of cells and one of names. A call without a range may be in any.
Sub XlUncertPutCalls(oOut, sWanted, oAnchor)
    Dim oOpen, oDocument
    If Not IsEmpty(oAnchor) Then
        XlUncertPutCallsIn(oOut, sWanted, XlUncertDocument(oAnchor))
        Exit Sub
    End If
    oOpen = GetDefaultContext().getValueByName( _
        "/singletons/com.sun.star.frame.theGlobalEventBroadcaster").createEnumeration()
    Do While oOpen.hasMoreElements()
        oDocument = oOpen.nextElement()
        If XlUncertIsSpreadsheet(oDocument) Then XlUncertPutCallsIn(oOut, sWanted, oDocument)
    Loop
End Sub

Sub XlUncertPutCallsIn(oOut, sWanted, oDocument)
    Dim oSheets, i As Long
    oSheets = oDocument.getSheets()
    oOut.writeShort(XLU_LIST)
    For i = 0 To oSheets.getCount() - 1
        XlUncertPutFormulas(oOut, oSheets.getByIndex(i), sWanted)
    Next
    oOut.writeShort(XLU_END)
    oOut.writeShort(XLU_LIST)
    XlUncertPutNames(oOut, oDocument.NamedRanges, sWanted)
    For i = 0 To oSheets.getCount() - 1
        XlUncertPutNames(oOut, oSheets.getByIndex(i).NamedRanges, sWanted)
    Next
    oOut.writeShort(XLU_END)
End Sub

' sWanted is in capitals. Whether InStr heeds case would depend on which module called first.
Function XlUncertHolds(sText, sWanted) As Boolean
    XlUncertHolds = InStr(1, UCase(sText), sWanted, 0) > 0
End Function

Function XlUncertIsSpreadsheet(oDocument) As Boolean
    XlUncertIsSpreadsheet = HasUnoInterfaces(oDocument, "com.sun.star.sheet.XSpreadsheetDocument")
End Function
