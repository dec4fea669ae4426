' Answers Python's questions about a workbook. fetching.py and reader.py ask them.
Option Explicit

Private Const CELLS_READ_WHOLE As Long = 10000
Private Const NAMES_READ_WHOLE As Long = 200

' asked is a ticket, and then a kind, a sheet and a target for each question.
' The result is that ticket, and an array of the answers.
Public Function AnswersTo(ByRef asked As Variant, ByVal book As Workbook) As Variant
    Dim answers() As Variant, place As Long
    ReDim answers(1 To UBound(asked) \ 3)
    For place = 1 To UBound(answers)
        answers(place) = AnswerTo(book, asked(3 * place - 2), asked(3 * place - 1), asked(3 * place))
    Next place
    AnswersTo = Array(asked(0), answers)
End Function

' A large block without the rows and columns past the last used ones, so that A:A is cheap.
Public Function WorthReading(ByVal block As Range) As Range
    If block.CountLarge <= CELLS_READ_WHOLE Then
        Set WorthReading = block
    Else
        Set WorthReading = UsedPart(block)
    End If
End Function

' An array, or Empty for what Excel refuses.
Private Function AnswerTo(ByVal book As Workbook, ByVal kind As String, ByVal sheetName As String, ByVal target As String) As Variant
    On Error GoTo failed
    Select Case kind
        Case "sheets": AnswerTo = SheetNames(book)
        Case "tables": AnswerTo = TablesIn(book)
        Case "names": AnswerTo = NamesFor(book.Worksheets(sheetName), target)
        Case "values": AnswerTo = GridOf(WorthReading(book.Worksheets(sheetName).Range(target)), False)
        Case "formulas": AnswerTo = GridOf(UsedPart(book.Worksheets(sheetName).Range(target)), True)
        Case "formats": AnswerTo = PercentFormats(WorthReading(book.Worksheets(sheetName).Range(target)))
        Case "origin": AnswerTo = OriginOf(book.Worksheets(sheetName).Range(target))
    End Select
failed:
End Function

Private Function UsedPart(ByVal block As Range) As Range
    Dim used As Range, rowCount As Long, columnCount As Long
    Set used = block.Worksheet.UsedRange
    rowCount = Within(used.Row + used.Rows.Count - block.Row, block.Rows.Count)
    columnCount = Within(used.Column + used.Columns.Count - block.Column, block.Columns.Count)
    Set UsedPart = block.Resize(rowCount, columnCount)
End Function

Private Function Within(ByVal wanted As Long, ByVal most As Long) As Long
    Within = wanted
    If wanted > most Then Within = most
    If wanted < 1 Then Within = 1
End Function

' The count of cells, and their formulas or values unless they are too many.
Private Function GridOf(ByVal block As Range, ByVal asFormulas As Boolean) As Variant
    Dim contents As Variant
    If block.CountLarge <= MOST_CELLS Then
        If asFormulas Then contents = block.Formula Else contents = block.Value2
    End If
    GridOf = Array(CDbl(block.CountLarge), contents)
End Function

' Whether a formula fills the cell, and its text. Range.Formula has none for a cell spilled into.
Private Function OriginOf(ByVal target As Object) As Variant
    Dim spilled As Boolean
    On Error Resume Next
    spilled = target.HasSpill
    On Error GoTo 0
    If spilled Then Set target = target.SpillParent
    OriginOf = Array(target.HasFormula, target.Formula)
End Function

' The address and the number format of each part whose format holds a %.
Private Function PercentFormats(ByVal block As Range) As Variant
    Dim found As New Collection
    AddPercentFormats block, found
    PercentFormats = AsArray(found)
End Function

' Excel gives no format for a block whose cells differ in it. Those of a column mostly agree.
Private Sub AddPercentFormats(ByVal block As Range, ByVal found As Collection)
    Dim code As Variant, place As Long
    code = block.NumberFormat
    If Not IsNull(code) Then
        If InStr(code, "%") > 0 Then found.Add Array(block.Address, code)
    ElseIf block.Columns.Count > 1 Then
        For place = 1 To block.Columns.Count
            AddPercentFormats block.Cells(1, place).Resize(block.Rows.Count, 1), found
        Next place
    ElseIf block.Rows.Count > 1 Then
        For place = 1 To block.Rows.Count
            AddPercentFormats block.Cells(place, 1), found
        Next place
    End If
End Sub

Private Function SheetNames(ByVal book As Workbook) As Variant
    Dim found As New Collection, sheet As Worksheet
    For Each sheet In book.Worksheets
        found.Add sheet.Name
    Next sheet
    SheetNames = AsArray(found)
End Function

' Whether these are all the workbook's names, and then each name with its formula. Of a workbook
' with very many, only those that wanted may mean on this sheet.
Private Function NamesFor(ByVal sheet As Worksheet, ByVal wanted As String) As Variant
    Dim found As New Collection, definedName As Object, inBook As Object, allOfThem As Boolean
    allOfThem = sheet.Parent.Names.Count <= NAMES_READ_WHOLE
    If Not allOfThem Then
        AddName NameIn(sheet.Names, wanted), found
        Set inBook = NameIn(sheet.Parent.Names, wanted)
        AddName inBook, found
        ' Excel may answer with another sheet's name of the same spelling.
        If Not inBook Is Nothing Then allOfThem = InStr(inBook.Name, "!") > 0
    End If
    If allOfThem Then
        For Each definedName In sheet.Parent.Names
            AddName definedName, found
        Next definedName
    End If
    NamesFor = Array(allOfThem, AsArray(found))
End Function

Private Function NameIn(ByVal listed As Object, ByVal wanted As String) As Object
    On Error Resume Next
    Set NameIn = listed.Item(wanted)
End Function

Private Sub AddName(ByVal definedName As Object, ByVal found As Collection)
    Dim meaning As String
    If definedName Is Nothing Then Exit Sub
    meaning = "=#REF!"
    On Error Resume Next
    meaning = definedName.RefersTo
    found.Add Array(definedName.Name, meaning)
End Sub

Private Function TablesIn(ByVal book As Workbook) As Variant
    Dim found As New Collection, headings As Collection, sheet As Worksheet, listed As Object, heading As Object
    For Each sheet In book.Worksheets
        For Each listed In sheet.ListObjects
            Set headings = New Collection
            For Each heading In listed.ListColumns
                headings.Add heading.Name
            Next heading
            found.Add Array(listed.Name, sheet.Name, listed.Range.Address, AsArray(headings), listed.ShowHeaders, listed.ShowTotals)
        Next listed
    Next sheet
    TablesIn = AsArray(found)
End Function

Private Function AsArray(ByVal found As Collection) As Variant
    Dim items As Variant, entry As Variant, place As Long
    items = Array()
    If found.Count > 0 Then ReDim items(0 To found.Count - 1)
    For Each entry In found
        items(place) = entry
        place = place + 1
    Next entry
    AsArray = items
End Function
