' Enters formulas again without the add-in's path, and leaves all else about their cells as it was.
Option Explicit

Private Const LONGEST_ARRAY_FORMULA As Long = 255

' The address of each cell that Excel refuses is added to cellsLeft.
Public Sub EnterAgain(ByVal survey As XlUncertSurvey, ByVal cellsLeft As Collection)
    Dim target As Range, definedName As Object, calculationWas As Long, tablesWereFilled As Boolean
    On Error Resume Next
    For Each definedName In survey.namesToEnter
        definedName.RefersToR1C1 = formulaText.WithBareCalls(definedName.RefersToR1C1)
    Next definedName
    If survey.cellsToEnter.Count = 0 Then Exit Sub
    calculationWas = Application.Calculation
    ' A mode that cannot be read could not be put back.
    If calculationWas = 0 Then Exit Sub
    tablesWereFilled = Application.AutoCorrect.AutoFillFormulasInLists
    Application.Calculation = xlCalculationManual
    ' Or a formula entered in a table might be copied down its column.
    Application.AutoCorrect.AutoFillFormulasInLists = False
    For Each target In survey.cellsToEnter
        If Not Entered(target) Then cellsLeft.Add target.Worksheet.Name & "!" & Replace(target.Address, "$", "")
    Next target
    Application.AutoCorrect.AutoFillFormulasInLists = tablesWereFilled
    Application.Calculation = calculationWas
End Sub

' In a cell formatted as text a formula would turn into text, and a General cell may take on
' the format of a cell that the formula uses.
Private Function Entered(ByVal target As Range) As Boolean
    Dim formatWas As String
    On Error GoTo failed
    If target.HasArray And Not IsSpill(target) Then
        If target.Address = target.CurrentArray.Cells(1, 1).Address Then
            Entered = EnteredArray(target.CurrentArray)
        Else
            Entered = True
        End If
        Exit Function
    End If
    formatWas = target.NumberFormat
    If formatWas = "@" Then target.NumberFormat = "General"
    Entered = EnteredFormula(target)
    If target.NumberFormat <> formatWas Then target.NumberFormat = formatWas
failed:
End Function

Private Function IsSpill(ByVal target As Object) As Boolean
    On Error Resume Next
    IsSpill = target.HasSpill
End Function

' Formula2 keeps a spill a spill. Excel 2016 and 2019 lack it, hence the late binding.
Private Function EnteredFormula(ByVal target As Object) As Boolean
    Dim bare As String
    On Error GoTo failed
    If HasFormula2(target) Then
        bare = formulaText.WithBareCalls(target.Formula2)
        If bare <> "" Then target.Formula2 = bare
    Else
        bare = formulaText.WithBareCalls(target.Formula)
        If bare <> "" Then target.Formula = bare
    End If
    EnteredFormula = True
failed:
End Function

Private Function HasFormula2(ByVal target As Object) As Boolean
    Const NO_SUCH_MEMBER As Long = 438
    Dim written As String
    On Error Resume Next
    written = target.Formula2
    HasFormula2 = (Err.Number <> NO_SUCH_MEMBER)
End Function

' FormulaArray takes either notation, and C2:C9 is a reference in both. If Excel has read the
' A1 text as R1C1, it is given R1C1.
Private Function EnteredArray(ByVal block As Range) As Boolean
    Dim corner As Range, inA1 As String, inR1C1 As String
    Set corner = block.Cells(1, 1)
    inA1 = formulaText.WithBareCalls(corner.Formula)
    inR1C1 = formulaText.WithBareCalls(corner.FormulaR1C1)
    If inA1 = "" Or Len(inA1) > LONGEST_ARRAY_FORMULA Then Exit Function
    If inR1C1 = "" Or Len(inR1C1) > LONGEST_ARRAY_FORMULA Then Exit Function
    If corner.NumberFormat = "@" Then Exit Function
    block.FormulaArray = inA1
    If Not formulaText.SameText(corner.Formula, inA1) Then block.FormulaArray = inR1C1
    EnteredArray = True
End Function
