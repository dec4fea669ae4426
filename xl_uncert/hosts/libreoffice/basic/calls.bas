' One call of a worksheet function. session.py is the other end.
' A cell can call any Function of these modules, but no Sub. So all that leads to Python is a Sub,
' and gives its result in its last argument.

' Gives the failure as text if bExplains is set, which is how UNCERT_WHY tells of it.
Sub XlUncertCall(sName As String, aGiven, bExplains As Boolean, vResult)
    On Error GoTo Failed
    Dim nGiven As Long, oAnchor, i As Long, aReply, aSent
    nGiven = UBound(aGiven) + 1
    Do While nGiven > 0
        If VarType(aGiven(nGiven - 1)) <> XLU_IS_MISSING Then Exit Do
        nGiven = nGiven - 1
    Loop
    aSent = Array()
    If nGiven > 0 Then aSent = DimArray(nGiven - 1)
    ' Reading a range calculates its cells, which may call us again; so it comes before all else.
    For i = 0 To nGiven - 1
        If IsArray(aGiven(i)) Then
            aSent(i) = Array("array", aGiven(i))
        ElseIf IsObject(aGiven(i)) Then
            oAnchor = aGiven(i).getCellRange()
            aSent(i) = XlUncertRead(oAnchor)
        Else
            aSent(i) = aGiven(i)
        End If
    Next
    XlUncertRequest(sName, aSent, oAnchor, aReply)
    If aReply(0) = "value" Then
        vResult = aReply(1)
    ElseIf aReply(0) = "rows" Then
        XlUncertTable(aReply(1), aReply(2), aReply(3), vResult)
    ElseIf bExplains Then
        vResult = "xl-uncert is not running (" & aReply(1) & "). Run: xl-uncert doctor"
    Else
        vResult = XlUncertValueError()
    End If
    Exit Sub
Failed:
    vResult = XlUncertValueError()
End Sub

Sub XlUncertTable(nRows, nColumns, aCells, vResult)
    Dim aTable(1 To nRows, 1 To nColumns), r As Long, c As Long
    For r = 1 To nRows
        For c = 1 To nColumns
            aTable(r, c) = aCells((r - 1) * nColumns + c - 1)
        Next
    Next
    vResult = aTable
End Sub

' Calc keeps an error as a NaN with its code inside, here 519. CVErr would give text.
Function XlUncertValueError()
    Dim aLine
    aLine = XlUncertStreams()
    aLine(XLU_OUT).writeLong(&H7FF80000)
    aLine(XLU_OUT).writeLong(519)
    XlUncertValueError = aLine(XLU_IN).readDouble()
End Function

' Answering the server may make Calc calculate a cell that calls us. A call that starts in the
' middle of another therefore has a connection of its own: on a shared one it could read the
' other's result.
Sub XlUncertRequest(sName As String, aSent, oAnchor, aReply)
    Dim nLevel As Long
    If IsEmpty(XlUncertLines) Then
        XlUncertKeys = DimArray(XLU_DEEPEST)
        XlUncertLines = DimArray(XLU_DEEPEST)
    End If
    nLevel = XlUncertDepth
    XlUncertDepth = nLevel + 1
    XlUncertTry(nLevel, sName, aSent, oAnchor, aReply)
    If aReply(0) = "failed" Then XlUncertTry(nLevel, sName, aSent, oAnchor, aReply)
    XlUncertDepth = nLevel
End Sub

' Until the result comes, the server may ask about the document.
Sub XlUncertTry(nLevel As Long, sName As String, aSent, oAnchor, aReply)
    Dim aLine, oOut, i As Long
    On Error GoTo Failed
    If XlUncertKeys(nLevel) = "" Then XlUncertOpenLine(nLevel)
    If XlUncertKeys(nLevel) = "" Then
        aReply = Array("failed", XlUncertFailure)
        Exit Sub
    End If
    aLine = XlUncertLines(nLevel)
    oOut = aLine(XLU_OUT)
    oOut.writeShort(XLU_LIST)
    XlUncertPut(oOut, sName)
    For i = 0 To UBound(aSent)
        If Not IsArray(aSent(i)) Then
            XlUncertPut(oOut, aSent(i))
        ElseIf aSent(i)(0) = "array" Then
            XlUncertPutArray(oOut, aSent(i)(1))
        Else
            XlUncertPutRange(oOut, aSent(i))
        End If
    Next
    oOut.writeShort(XLU_END)
    aReply = XlUncertExchange(aLine)
    Do Until aReply(0) = "value" Or aReply(0) = "rows" Or aReply(0) = "failed"
        XlUncertAnswer(oOut, aReply, oAnchor)
        aReply = XlUncertExchange(aLine)
    Loop
    If aReply(0) = "failed" Then XlUncertHangUp(nLevel)
    Exit Sub
Failed:
    aReply = Array("failed", Error$)
    XlUncertHangUp(nLevel)
End Sub
