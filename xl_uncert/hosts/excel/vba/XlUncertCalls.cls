' From a wrapper's arguments to a request, and from Python's reply to cells.
' messages.py is the other end.
Option Explicit

' wantsBook has a character for each argument: 1 where the function looks into its workbook.
Public Function CallXlUncert(ByVal functionName As String, ByVal wantsBook As String, ByRef given As Variant) As Variant
    Dim request As Variant, place As Long, book As Workbook
    On Error GoTo failed
    If windowsApi.InFunctionDialog() Then
        CallXlUncert = CVErr(xlErrNA)
        Exit Function
    End If
    request = Array()
    If Len(wantsBook) > 0 Then ReDim request(0 To Len(wantsBook) - 1)
    For place = 0 To Len(wantsBook) - 1
        If TypeName(given(place)) = "Range" Then
            request(place) = PackedRange(given(place), Mid$(wantsBook, place + 1, 1) = "1", book)
        Else
            request(place) = Array(given(place))
        End If
    Next place
    CallXlUncert = Unpacked(pythonServer.AskPython(functionName, request, book))
    Exit Function
failed:
    CallXlUncert = CVErr(xlErrValue)
End Function

' The cells, their sheet and corners, and whether they lie in book. That is the workbook of the
' first argument that wants one: an address names no workbook, so a second must not pass for it.
Private Function PackedRange(ByVal block As Range, ByVal withBook As Boolean, ByRef book As Workbook) As Variant
    Dim corners As Variant, inBook As Boolean
    If block.Areas.Count > 1 Then
        ' Value2 would give the first area alone.
        PackedRange = Array(CVErr(xlErrValue))
        Exit Function
    End If
    If withBook Then
        If book Is Nothing Then Set book = block.Worksheet.Parent
        inBook = (block.Worksheet.Parent.Name = book.Name)
    End If
    corners = Array(block.Row, block.Column, block.Row + block.Rows.Count - 1, block.Column + block.Columns.Count - 1)
    PackedRange = Array(ContentsOf(bookReader.WorthReading(block)), block.Worksheet.Name, corners, inBook)
End Function

' Value2 gives dates and currency as the numbers that they are, unrounded.
Private Function ContentsOf(ByVal block As Range) As Variant
    Dim contents As Variant
    If block.CountLarge > MOST_CELLS Then
        contents = CVErr(xlErrNum)
    Else
        contents = block.Value2
        If AwaitsCalculation(block, contents) Then contents = CVErr(xlErrNA)
    End If
    ContentsOf = contents
End Function

' A formula that Excel has yet to calculate reads as empty, and would be skipped as a blank.
' Excel calls the function again once it has the value.
Private Function AwaitsCalculation(ByVal block As Range, ByRef contents As Variant) As Boolean
    Dim hasFormulas As Variant, rowAt As Long, columnAt As Long
    hasFormulas = block.HasFormula
    If Not IsNull(hasFormulas) Then
        If Not hasFormulas Then Exit Function
    End If
    If Not IsArray(contents) Then
        AwaitsCalculation = IsEmpty(contents)
        Exit Function
    End If
    For columnAt = 1 To UBound(contents, 2)
        For rowAt = 1 To UBound(contents, 1)
            If IsEmpty(contents(rowAt, columnAt)) Then
                AwaitsCalculation = block.Cells(rowAt, columnAt).HasFormula
                If AwaitsCalculation Then Exit Function
            End If
        Next rowAt
    Next columnAt
End Function

' A reply is the count of rows, the count of columns, and the values row by row.
Private Function Unpacked(ByRef reply As Variant) As Variant
    Dim grid() As Variant, rowAt As Long, columnAt As Long, place As Long
    If Not IsArray(reply) Then
        Unpacked = reply
    ElseIf UBound(reply) = 2 Then
        Unpacked = AsCell(reply(2))
    Else
        ReDim grid(1 To reply(0), 1 To reply(1))
        place = 2
        For rowAt = 1 To reply(0)
            For columnAt = 1 To reply(1)
                grid(rowAt, columnAt) = AsCell(reply(place))
                place = place + 1
            Next columnAt
        Next rowAt
        Unpacked = grid
    End If
End Function

' Numbers come as Double. A Long is the number of an error.
Private Function AsCell(ByVal sent As Variant) As Variant
    If VarType(sent) = vbLong Then
        AsCell = CVErr(sent)
    Else
        AsCell = sent
    End If
End Function
