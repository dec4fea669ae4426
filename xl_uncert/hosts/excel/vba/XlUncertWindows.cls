' All that the add-in takes from outside VBA and Excel. xlwings' DLLs have its version in their names.
Option Explicit

#If Win64 Then
    Private Const XLWINGS_DLL As String = "$dll64"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "$dll64" (ByRef outcome As Variant, ByVal commandLine As String, ByVal activation As Long) As Long
#Else
    Private Const XLWINGS_DLL As String = "$dll32"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "$dll32" (ByRef outcome As Variant, ByVal commandLine As String, ByVal activation As Long) As Long
#End If

Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal pathPointer As LongPtr) As LongPtr
Private Declare PtrSafe Function FindWindowExA Lib "user32" (ByVal parentWindow As LongPtr, ByVal afterWindow As LongPtr, ByVal windowClass As String, ByVal titlePointer As LongPtr) As LongPtr

Private Const START_SERVER As Long = 1
Private Const STOP_SERVER As Long = -1
Private Const DIALOG_CLASS As String = "bosa_sdm_XL9"
Private Const DIALOG_FIELD_CLASS As String = "EDTBX"
' Find and Replace is a dialog of the same class, with fewer fields.
Private Const DIALOG_FIELDS As Long = 5

' Why Python last failed to start.
Public fault As String

' The COM object of our Python, or Nothing.
Public Function StartPython() As Object
    Dim dllPath As String, outcome As Variant
    On Error GoTo failed
    ' Loaded by its full path first, so that Windows never looks for it in a workbook's folder.
    dllPath = installedPaths.XlwingsFolder() & "\" & XLWINGS_DLL
    If LoadLibraryW(StrPtr(dllPath)) = 0 Then
        fault = "Could not load " & dllPath
    ElseIf XLPyDLLActivateAuto(outcome, installedPaths.ServerCommand(), START_SERVER) = 0 Then
        Set StartPython = outcome
    Else
        fault = outcome
    End If
    Exit Function
failed:
    fault = Err.Description
End Function

Public Sub StopPython()
    Dim outcome As Variant
    On Error Resume Next
    XLPyDLLActivateAuto outcome, installedPaths.ServerCommand(), STOP_SERVER
End Sub

' Two signs must agree, because a false alarm would leave #N/A in a cell.
Public Function InFunctionDialog() As Boolean
    Dim dialogWindow As LongPtr
    On Error GoTo failed
    Do
        dialogWindow = FindWindowExA(0, dialogWindow, DIALOG_CLASS, 0)
        If dialogWindow = 0 Then Exit Function
    Loop While FieldsIn(dialogWindow) < DIALOG_FIELDS
    InFunctionDialog = Not Application.CommandBars("Standard").Controls(1).Enabled
failed:
End Function

Private Function FieldsIn(ByVal dialogWindow As LongPtr) As Long
    Dim fieldWindow As LongPtr, counted As Long
    Do
        fieldWindow = FindWindowExA(dialogWindow, fieldWindow, DIALOG_FIELD_CLASS, 0)
        If fieldWindow <> 0 Then counted = counted + 1
    Loop While fieldWindow <> 0
    FieldsIn = counted
End Function
