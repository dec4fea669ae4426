' Adding a sheet to the open document, by the orders of hosts/actions/sheet_orders.py.

' It goes last, so that no other sheet moves. Calc could undo only a part of this, so Undo is cleared.
Sub XlUncertAddSheet(oDocument, aStep, sRefused As String, sFault As String)
    Dim bCalculated As Boolean
    bCalculated = oDocument.isAutomaticCalculationEnabled()
    oDocument.getUndoManager().lock()
    oDocument.lockControllers()
    oDocument.enableAutomaticCalculation(False)
    XlUncertFillSheet(oDocument, aStep, sRefused, sFault)
    oDocument.enableAutomaticCalculation(bCalculated)
    oDocument.unlockControllers()
    oDocument.getUndoManager().unlock()
    oDocument.getUndoManager().clear()
    ' Calc works an array out as it is entered, and would keep that early result.
    oDocument.calculateAll()
End Sub

Sub XlUncertFillSheet(oDocument, aStep, sRefused As String, sFault As String)
    Dim oSheets, oSheet, aOrder, sRefusal As String, bFinishing As Boolean, nAt As Long, i As Long
    On Error GoTo Failed
    oSheets = oDocument.getSheets()
    oSheets.insertNewByName(aStep(2), oSheets.getCount())
    oSheet = oSheets.getByName(aStep(2))
    nAt = 3
    Do While nAt <= UBound(aStep) And sFault = ""
        aOrder = DimArray(aStep(nAt) - 1)
        For i = 0 To UBound(aOrder)
            aOrder(i) = aStep(nAt + 1 + i)
        Next
        nAt = nAt + 1 + aStep(nAt)
        If aOrder(0) = "finish" Then bFinishing = True
        XlUncertObey(oDocument, oSheet, aOrder, sRefusal)
        If Not bFinishing Then sFault = sRefusal
        If bFinishing And sRefusal <> "" Then sRefused = sRefused & aOrder(0) & ";"
    Loop
    If sFault <> "" Then oSheets.removeByName(aStep(2))
    Exit Sub
Failed:
    sFault = Error$
End Sub

' An order is a kind, an address, and the details.
Sub XlUncertObey(oDocument, oSheet, a, sRefusal As String)
    Dim oRange, oNames
    On Error GoTo Failed
    sRefusal = ""
    oRange = oSheet.getCellRangeByName(a(1))
    Select Case a(0)
    Case "text": oRange.setString(a(2))
    Case "number": oRange.setValue(a(2))
    Case "formula": oRange.setFormula(a(2))
    Case "array": oRange.setArrayFormula(a(2))
    Case "merge": oRange.merge(True)
    Case "font"
        oRange.setPropertyValues(Array("CharColor", "CharFontName", "CharHeight", "CharWeight"), _
            Array(CLng(a(5)), a(2), CSng(a(3)), CSng(IIf(a(4), 150, 100))))
    Case "layout": XlUncertLayOut(oDocument, oRange, a)
    Case "fill": oRange.CellBackColor = CLng(a(2))
    Case "lines": XlUncertRule(oRange, a(2) = "box", CLng(a(3)))
    ' Calc measures in hundredths of a millimetre. A character is 7 pixels wide, at 96 an inch.
    Case "width": oRange.getColumns().Width = CLng((7 * a(2) + 5) * 2540 / 96)
    Case "height": oRange.getRows().Height = CLng(a(2) * 2540 / 72)
    Case "hide": oRange.getRows().IsVisible = False
    Case "names"
        If a(3) Then oNames = oSheet.NamedRanges Else oNames = oDocument.NamedRanges
        oNames.addNewByName(a(2), oRange.AbsoluteName, oRange.getCellByPosition(0, 0).CellAddress, 0)
    Case "list of inputs", "list of words": XlUncertOffer(oRange, a)
    Case "chart": XlUncertDrawBars(oSheet, oRange, a)
    Case "page setup": XlUncertSetUpPage(oDocument, oSheet, oRange)
    Case "view"
        oDocument.getCurrentController().setActiveSheet(oSheet)
        XlUncertDispatch(oDocument.getCurrentController(), ".uno:ToggleSheetGrid")
    End Select
    Exit Sub
Failed:
    sRefusal = Error$
End Sub

Sub XlUncertLayOut(oDocument, oRange, a)
    Dim aEnglish As New com.sun.star.lang.Locale, aOwn As New com.sun.star.lang.Locale
    oRange.VertJustify = com.sun.star.table.CellVertJustify2.CENTER
    Select Case a(2)
    Case "left"
        oRange.HoriJustify = com.sun.star.table.CellHoriJustify.LEFT
        oRange.ParaIndent = 250
    Case "center": oRange.HoriJustify = com.sun.star.table.CellHoriJustify.CENTER
    Case "right": oRange.HoriJustify = com.sun.star.table.CellHoriJustify.RIGHT
    End Select
    oRange.IsTextWrapped = a(3)
    oRange.ShrinkToFit = a(4)
    aEnglish.Language = "en"
    aEnglish.Country = "US"
    If a(5) = "General" Then
        oRange.NumberFormat = 0
    Else
        ' Left in English, it would show a decimal point to a user of the comma.
        oRange.NumberFormat = oDocument.getNumberFormats().addNewConverted(a(5), aEnglish, aOwn)
    End If
End Sub

Sub XlUncertRule(oRange, bBox As Boolean, nColour As Long)
    Dim aLine As New com.sun.star.table.BorderLine2
    aLine.Color = nColour
    aLine.LineWidth = 26
    oRange.BottomBorder = aLine
    If Not bBox Then Exit Sub
    oRange.TopBorder = aLine
    oRange.LeftBorder = aLine
    oRange.RightBorder = aLine
End Sub

Sub XlUncertOffer(oRange, a)
    Dim oRule, sSource As String, i As Long
    sSource = a(2)
    If a(0) = "list of words" Then
        sSource = """" & a(2) & """"
        For i = 3 To UBound(a)
            sSource = sSource & ";""" & a(i) & """"
        Next
    End If
    oRule = oRange.Validation
    oRule.Type = com.sun.star.sheet.ValidationType.LIST
    oRule.ShowErrorMessage = False
    oRule.setSourcePosition(oRange.getCellByPosition(0, 0).CellAddress)
    oRule.setFormula1(sSource)
    oRange.Validation = oRule
End Sub

Sub XlUncertDrawBars(oSheet, oRange, a)
    Dim aBox As New com.sun.star.awt.Rectangle
    Dim aEnglish As New com.sun.star.lang.Locale, aOwn As New com.sun.star.lang.Locale
    Dim oCharts, oChart, oBars
    aBox.X = oRange.Position.X
    aBox.Y = oRange.Position.Y
    aBox.Width = oRange.Size.Width
    aBox.Height = oRange.Size.Height
    oCharts = oSheet.getCharts()
    ' Given no name, Calc finds one that the document does not have yet.
    oCharts.addNewByName("", aBox, Array(oSheet.getCellRangeByName(a(3)).getRangeAddress(), _
        oSheet.getCellRangeByName(a(4)).getRangeAddress()), False, True)
    oChart = oCharts.getByIndex(oCharts.getCount() - 1).getEmbeddedObject()
    oChart.HasLegend = False
    oChart.HasMainTitle = True
    oChart.getTitle().String = a(2)
    oChart.getTitle().CharHeight = 11
    oBars = oChart.getDiagram()
    oBars.IncludeHiddenCells = True
    oBars.Vertical = True
    oBars.getWall().FillStyle = com.sun.star.drawing.FillStyle.NONE
    oBars.getXAxis().ReverseDirection = True
    aEnglish.Language = "en"
    aEnglish.Country = "US"
    oBars.getYAxis().Min = 0
    oBars.getYAxis().LinkNumberFormatToSource = False
    oBars.getYAxis().NumberFormat = oChart.getNumberFormats().addNewConverted(a(5), aEnglish, aOwn)
    oChart.getFirstDiagram().getCoordinateSystems()(0).getChartTypes()(0).getDataSeries()(0).Color = CLng(a(6))
    ' Anchored to a cell, it moves down when the user inserts a row.
    oSheet.getDrawPage().getByIndex(oSheet.getDrawPage().getCount() - 1).Anchor = _
        oRange.getCellByPosition(0, 0)
End Sub

' Landscape and one page wide. In Calc that takes a page style of its own.
Sub XlUncertSetUpPage(oDocument, oSheet, oRange)
    Const STYLE_NAME = "xl-uncert landscape"
    Dim oStyles, oStyle, nShortSide As Long
    oSheet.setPrintAreas(Array(oRange.getRangeAddress()))
    oStyles = oDocument.getStyleFamilies().getByName("PageStyles")
    If Not oStyles.hasByName(STYLE_NAME) Then
        oStyle = oDocument.createInstance("com.sun.star.style.PageStyle")
        oStyles.insertByName(STYLE_NAME, oStyle)
        nShortSide = oStyle.Width
        oStyle.IsLandscape = True
        oStyle.Width = oStyle.Height
        oStyle.Height = nShortSide
        oStyle.ScaleToPagesX = 1
    End If
    oSheet.PageStyle = STYLE_NAME
End Sub
