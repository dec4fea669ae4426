' The ribbon's actions that are under way, and the timer for those that wait for long work.
Option Explicit

Private waiting As New Collection
Private ringsAt As Date

Public Sub StartAction(ByVal actionName As String)
    Dim started As New XlUncertSteps
    If started.BeginWaits(actionName) Then KeepWaiting started
End Sub

Public Sub LookAtWaiting()
    Dim due As Collection, underWay As XlUncertSteps
    ringsAt = 0
    Set due = waiting
    Set waiting = New Collection
    For Each underWay In due
        If underWay.StillWaits() Then KeepWaiting underWay
    Next underWay
End Sub

' A timer that was left set would make Excel open the add-in again.
Public Sub DropWaiting()
    If ringsAt = 0 Then Exit Sub
    On Error Resume Next
    Application.OnTime ringsAt, TimerMacro(), , False
    Application.StatusBar = False
    ringsAt = 0
    Set waiting = New Collection
End Sub

' No macro runs until the timer rings, so the user can go on working.
Private Sub KeepWaiting(ByVal underWay As XlUncertSteps)
    waiting.Add underWay
    If ringsAt <> 0 Then Exit Sub
    ringsAt = DateAdd("s", 1, Now)
    Application.OnTime ringsAt, TimerMacro()
End Sub

Private Function TimerMacro() As String
    TimerMacro = "'" & ThisWorkbook.Name & "'!ThisWorkbook.TimerRang"
End Function
