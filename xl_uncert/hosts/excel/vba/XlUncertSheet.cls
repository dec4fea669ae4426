' Adds a sheet to an open workbook, by the orders of hosts/actions/sheet_orders.py.
Option Explicit

' Why there is no sheet after all, and what it only lacks.
Public sheetFault As String
Public refusedExtras As String

Private added As Worksheet
Private refusal As String

' It goes last. sent is a ticket, the kind of step, the sheet's name, and the orders.
Public Sub AddSheetTo(ByVal book As Workbook, ByRef sent As Variant)
    Dim calculationWas As Long, eventsWereOn As Boolean
    calculationWas = Application.Calculation
    eventsWereOn = Application.EnableEvents
    ' Stopped half way, this would leave calculation on manual. Excel resets the key by itself.
    Application.EnableCancelKey = xlDisabled
    Application.Calculation = xlCalculationManual
    Application.EnableEvents = False
    Application.ScreenUpdating = False
    FillSheet book, sent
    If sheetFault <> "" And Not added Is Nothing Then TakeSheetAway
    Application.ScreenUpdating = True
    Application.EnableEvents = eventsWereOn
    Application.Calculation = calculationWas
    If calculationWas = xlCalculationManual And sheetFault = "" Then added.Calculate
End Sub

Private Sub FillSheet(ByVal book As Workbook, ByRef sent As Variant)
    Dim order() As Variant, place As Long, part As Long, finishing As Boolean
    On Error GoTo failed
    ' With several sheets selected, Excel would add as many, or repeat an entry on each.
    book.ActiveSheet.Select
    Set added = book.Worksheets.Add(After:=book.Sheets(book.Sheets.Count), Count:=1)
    added.Name = sent(2)
    place = 3
    Do While place <= UBound(sent) And sheetFault = ""
        ReDim order(0 To sent(place) - 1)
        For part = 0 To UBound(order)
            order(part) = sent(place + 1 + part)
        Next part
        place = place + 1 + sent(place)
        If order(0) = "finish" Then finishing = True
        Obey order
        If Not finishing Then sheetFault = refusal
        If finishing And refusal <> "" Then refusedExtras = refusedExtras & order(0) & ";"
    Loop
    Exit Sub
failed:
    sheetFault = "error " & Err.Number & ". " & Err.Description
End Sub

Private Sub TakeSheetAway()
    Dim alertsWereOn As Boolean
    On Error Resume Next
    alertsWereOn = Application.DisplayAlerts
    Application.DisplayAlerts = False
    added.Delete
    Application.DisplayAlerts = alertsWereOn
End Sub

' An order is a kind, an address, and the details.
Private Sub Obey(ByRef order() As Variant)
    Dim block As Range
    On Error GoTo failed
    refusal = ""
    Set block = added.Range(order(1))
    Select Case order(0)
        ' The apostrophe keeps Excel from reading a label as a formula, a number or a date.
        Case "text": block.Value = "'" & order(2)
        Case "number": block.Value2 = order(2)
        Case "formula": block.Formula = order(2)
        Case "array": block.FormulaArray = order(2)
        Case "merge": block.Merge
        Case "font"
            block.Font.Name = order(2)
            block.Font.Size = order(3)
            block.Font.Bold = order(4)
            block.Font.Color = ExcelColour(order(5))
        Case "layout": LayOut block, order
        Case "fill": block.Interior.Color = ExcelColour(order(2))
        Case "lines": RuleLines block, order(2) = "box", ExcelColour(order(3))
        Case "width": block.EntireColumn.ColumnWidth = order(2)
        Case "height": block.EntireRow.RowHeight = order(2)
        Case "hide": block.EntireRow.Hidden = True
        Case "names": DefineName order
        Case "list of inputs", "list of words": OfferList block, order
        Case "chart": DrawBars block, order
        Case "page setup": SetUpPage order(1)
        Case "view"
            added.Activate
            block.Select
            Application.ActiveWindow.DisplayGridlines = False
    End Select
    Exit Sub
failed:
    refusal = "error " & Err.Number & " at " & order(1) & ". " & Err.Description
End Sub

Private Function ExcelColour(ByVal redFirst As Long) As Long
    ExcelColour = RGB(redFirst \ 65536, (redFirst \ 256) Mod 256, redFirst Mod 256)
End Function

Private Sub LayOut(ByVal block As Range, ByRef order() As Variant)
    block.VerticalAlignment = xlCenter
    Select Case order(2)
        Case "left"
            block.HorizontalAlignment = xlLeft
            block.IndentLevel = 1
        Case "center": block.HorizontalAlignment = xlCenter
        Case "right": block.HorizontalAlignment = xlRight
    End Select
    block.WrapText = order(3)
    block.ShrinkToFit = order(4)
    block.NumberFormat = order(5)
End Sub

Private Sub RuleLines(ByVal block As Range, ByVal isBox As Boolean, ByVal colour As Long)
    Dim edge As Variant, edges As Variant
    edges = Array(xlEdgeBottom, xlInsideHorizontal)
    If isBox Then edges = Array(xlEdgeBottom, xlInsideHorizontal, xlEdgeTop, xlEdgeLeft, xlEdgeRight)
    For Each edge In edges
        If edge <> xlInsideHorizontal Or block.Rows.Count > 1 Then
            block.Borders(edge).LineStyle = xlContinuous
            block.Borders(edge).Color = colour
        End If
    Next edge
End Sub

' A name that the workbook has already is defined for this sheet alone, and so is not replaced.
Private Sub DefineName(ByRef order() As Variant)
    Dim meaning As String
    meaning = "='" & added.Name & "'!" & order(1)
    If order(3) Then
        added.Names.Add order(2), meaning
    Else
        added.Parent.Names.Add order(2), meaning
    End If
End Sub

Private Sub OfferList(ByVal block As Range, ByRef order() As Variant)
    Dim offered As String, part As Long
    offered = order(2)
    For part = 3 To UBound(order)
        offered = offered & "," & order(part)
    Next part
    If order(0) = "list of inputs" Then offered = "=" & offered
    block.Validation.Add xlValidateList, xlValidAlertStop, xlBetween, offered
    block.Validation.ShowError = False
End Sub

Private Sub DrawBars(ByVal block As Range, ByRef order() As Variant)
    Dim drawn As Object, bars As Object
    Set drawn = added.ChartObjects.Add(block.Left, block.Top, block.Width, block.Height).Chart
    drawn.ChartType = xlBarClustered
    drawn.PlotVisibleOnly = False
    ' Excel may have guessed at data from the cells around the selection.
    Do While drawn.SeriesCollection.Count > 0
        drawn.SeriesCollection(1).Delete
    Loop
    Set bars = drawn.SeriesCollection.NewSeries
    bars.Values = added.Range(order(4))
    bars.XValues = added.Range(order(3))
    bars.Interior.Color = ExcelColour(order(6))
    drawn.HasLegend = False
    drawn.HasTitle = True
    drawn.ChartTitle.Text = order(2)
    drawn.ChartTitle.Font.Size = 11
    drawn.Axes(xlCategory).ReversePlotOrder = True
    drawn.Axes(xlValue).TickLabels.NumberFormat = order(5)
End Sub

Private Sub SetUpPage(ByVal printed As String)
    Dim setup As Object
    Set setup = added.PageSetup
    setup.PrintArea = printed
    setup.Orientation = xlLandscape
    setup.Zoom = False
    setup.FitToPagesWide = 1
    setup.FitToPagesTall = False
End Sub
