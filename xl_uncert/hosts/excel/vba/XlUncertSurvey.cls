' Finds what needs repair in one workbook. It changes nothing.
Option Explicit

' So many of a sheet's formulas, and of its errors, tell whether a workbook without a link calls us.
Private Const FIRST_FORMULAS As Long = 1000

Public staleLinks As Collection
Public namesToEnter As Collection
Public cellsToEnter As Collection
Public protectedSheets As Collection
' A sentence for each defined name that hides a function from a cell that calls it.
Public hiddenCalls As Collection

Private hidingNames As Collection
Private everyCall As Boolean

Private Sub Class_Initialize()
    Set staleLinks = New Collection
    Set namesToEnter = New Collection
    Set cellsToEnter = New Collection
    Set protectedSheets = New Collection
    Set hiddenCalls = New Collection
    Set hidingNames = New Collection
End Sub

Public Sub LookOver(ByVal book As Workbook, ByVal byHand As Boolean)
    Dim sheet As Worksheet, definedName As Object
    ' Without a link to the add-in no call is tied to it, even where a saved value hides that.
    everyCall = Not HasLink(book) Or byHand
    If everyCall And Not byHand Then
        If Not SeemsToCallOurs(book) Then Exit Sub
    End If
    FindHidingNames book
    For Each definedName In book.Names
        ConsiderName definedName
    Next definedName
    For Each sheet In book.Worksheets
        LookOverSheet sheet
    Next sheet
End Sub

Public Sub LookAtEntry(ByVal target As Range)
    If formulaText.WithBareCalls(target.Formula) = "" Then Exit Sub
    FindHidingNames target.Worksheet.Parent
    IsHiddenFrom target, target.Formula
End Sub

Private Function HasLink(ByVal book As Workbook) As Boolean
    Dim links As Variant, link As Variant
    On Error Resume Next
    links = book.LinkSources(xlExcelLinks)
    If Not IsArray(links) Then Exit Function
    For Each link In links
        If formulaText.IsCopyOfAddIn(link) Then
            HasLink = True
            If Not formulaText.SameText(link, ThisWorkbook.FullName) Then staleLinks.Add link
        End If
    Next link
End Function

' Most workbooks have nothing to do with us, so this look takes no longer in a large one.
Private Function SeemsToCallOurs(ByVal book As Workbook) As Boolean
    Dim sheet As Worksheet, definedName As Object, counted As Long
    SeemsToCallOurs = True
    For Each sheet In book.Worksheets
        If StartsWithOurs(FormulaCells(sheet, False)) Then Exit Function
        If StartsWithOurs(FormulaCells(sheet, True)) Then Exit Function
    Next sheet
    For Each definedName In book.Names
        If formulaText.WithBareCalls(MeaningOf(definedName)) <> "" Then Exit Function
        counted = counted + 1
        If counted = FIRST_FORMULAS Then Exit For
    Next definedName
    SeemsToCallOurs = False
End Function

Private Function StartsWithOurs(ByVal formulas As Range) As Boolean
    Dim block As Range, rowCount As Long, remaining As Long, texts As Variant, written As Variant
    If formulas Is Nothing Then Exit Function
    On Error GoTo failed
    remaining = FIRST_FORMULAS
    For Each block In formulas.Areas
        rowCount = remaining \ block.Columns.Count + 1
        If rowCount > block.Rows.Count Then rowCount = block.Rows.Count
        texts = block.Resize(rowCount, block.Columns.Count).Formula
        If Not IsArray(texts) Then texts = Array(texts)
        For Each written In texts
            If ourFunctions.MayBeIn(written) Then StartsWithOurs = formulaText.WithBareCalls(written) <> ""
            If StartsWithOurs Then Exit Function
        Next written
        remaining = remaining - rowCount * block.Columns.Count
        If remaining <= 0 Then Exit Function
    Next block
failed:
End Function

' SpecialCells raises an error where it finds nothing, and on a protected sheet.
Private Function FormulaCells(ByVal sheet As Worksheet, ByVal onlyErrors As Boolean) As Range
    On Error Resume Next
    If sheet.ProtectContents Then
        If Not onlyErrors Then Set FormulaCells = sheet.UsedRange
    ElseIf onlyErrors Then
        Set FormulaCells = sheet.UsedRange.SpecialCells(xlCellTypeFormulas, xlErrors)
    Else
        Set FormulaCells = sheet.UsedRange.SpecialCells(xlCellTypeFormulas)
    End If
End Function

' In R1C1 notation a relative reference does not depend on the active cell.
Private Function MeaningOf(ByVal definedName As Object) As String
    On Error Resume Next
    MeaningOf = definedName.RefersToR1C1
End Function

Private Sub ConsiderName(ByVal definedName As Object)
    Dim written As String, bare As String
    written = MeaningOf(definedName)
    bare = formulaText.WithBareCalls(written)
    If bare <> "" And (everyCall Or bare <> written) Then namesToEnter.Add definedName
End Sub

Private Sub LookOverSheet(ByVal sheet As Worksheet)
    Dim formulas As Range, block As Range, texts As Variant, rowAt As Long, columnAt As Long
    Set formulas = FormulaCells(sheet, False)
    If formulas Is Nothing Then Exit Sub
    On Error GoTo unreadable
    For Each block In formulas.Areas
        texts = block.Formula
        If IsArray(texts) Then
            For rowAt = 1 To UBound(texts, 1)
                For columnAt = 1 To UBound(texts, 2)
                    ConsiderCell block, rowAt, columnAt, texts(rowAt, columnAt)
                Next columnAt
            Next rowAt
        Else
            ConsiderCell block, 1, 1, texts
        End If
    Next block
    Exit Sub
unreadable:
    ' Its formulas are hidden, so any of them may need the repair.
    If sheet.ProtectContents And (everyCall Or staleLinks.Count > 0) Then AddOnce protectedSheets, sheet.Name, sheet.Name
End Sub

Private Sub ConsiderCell(ByVal block As Range, ByVal rowAt As Long, ByVal columnAt As Long, ByVal written As String)
    Dim bare As String, target As Range
    bare = formulaText.WithBareCalls(written)
    If bare = "" Then Exit Sub
    Set target = block.Cells(rowAt, columnAt)
    If Not target.HasFormula Then Exit Sub
    ' Entering such a call again would turn its saved value into #VALUE!.
    If IsHiddenFrom(target, bare) Then Exit Sub
    If Not (everyCall Or bare <> written Or IsNameError(target.Value2)) Then Exit Sub
    If target.Worksheet.ProtectContents Then
        AddOnce protectedSheets, target.Worksheet.Name, target.Worksheet.Name
    Else
        cellsToEnter.Add target
    End If
End Sub

Private Function IsNameError(ByVal shown As Variant) As Boolean
    If IsError(shown) Then IsNameError = (CStr(shown) = CStr(CVErr(xlErrName)))
End Function

' Each is kept as the name without its sheet, and that sheet or "".
Private Sub FindHidingNames(ByVal book As Workbook)
    Dim definedName As Object, plainName As String, owner As String
    For Each definedName In book.Names
        plainName = Mid$(definedName.Name, InStrRev(definedName.Name, "!") + 1)
        If formulaText.IsOurFunction(plainName) Then
            owner = formulaText.SheetOf(definedName.Name)
            hidingNames.Add Array(plainName, owner)
        End If
    Next definedName
End Sub

Private Function IsHiddenFrom(ByVal target As Range, ByVal written As String) As Boolean
    Dim hiding As Variant, sentence As String
    For Each hiding In hidingNames
        If hiding(1) = "" Or hiding(1) = target.Worksheet.Name Then
            If formulaText.HasCallOf(written, hiding(0)) Then
                IsHiddenFrom = True
                sentence = "The defined name " & hiding(0) & " hides the function of that name, which " & _
                    target.Worksheet.Name & "!" & Replace(target.Address, "$", "") & " calls. Rename it under Formulas > Name Manager."
                AddOnce hiddenCalls, sentence, hiding(1) & "!" & hiding(0)
            End If
        End If
    Next hiding
End Function

Private Sub AddOnce(ByVal found As Collection, ByVal entry As String, ByVal key As String)
    On Error Resume Next
    found.Add entry, key
End Sub
