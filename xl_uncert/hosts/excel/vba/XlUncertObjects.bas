' The add-in's objects. A cell in any workbook can call every procedure of a standard module, even a
' Private one or a Declare, but none of a class. So all code but the wrappers is in classes.
Option Explicit
Option Private Module

Public Const MOST_CELLS As Long = $most_cells

Public excelCalls As New XlUncertCalls
Public formulaText As New XlUncertFormulaText
Public installedPaths As New XlUncertPaths
Public ourFunctions As New XlUncertRegistry
Public pythonServer As New XlUncertServer
Public bookReader As New XlUncertReader
Public bookRepair As New XlUncertRepair
Public ribbonActions As New XlUncertActions
Public windowsApi As New XlUncertWindows
