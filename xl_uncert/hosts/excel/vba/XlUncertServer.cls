' Starts the one Python process, and starts it again if it has died.
' No setting is read from anywhere, so no workbook can choose what runs.
Option Explicit

Private Const PYTHON_MODULE As String = "xl_uncert.hosts.excel.udfs"
Private Const SECONDS_BETWEEN_STARTS As Long = 30

Private server As Object
Private nextStart As Date
Private userWasTold As Boolean

' Python's reply, which is an array, or else the error for the cell. book is the workbook that
' Python may ask about, or Nothing.
Public Function AskPython(ByVal functionName As String, ByRef request As Variant, ByVal book As Workbook) As Variant
    Dim attempt As Long, reply As Variant
    For attempt = 1 To 2
        If Not Connected() Then
            AskPython = CVErr(xlErrName)
            Exit Function
        End If
        If Replied(functionName, request, book, reply) Then
            AskPython = reply
            Exit Function
        End If
        Disconnect
    Next attempt
    AskPython = CVErr(xlErrValue)
End Function

' Starts Python if need be, and tries a function.
Public Function IsWorking() As Boolean
    Dim request As Variant
    request = Array()
    IsWorking = IsArray(AskPython("UNCERT_VERSION", request, Nothing))
End Function

' Ends the Python process. The next call starts another.
Public Sub Disconnect()
    If server Is Nothing Then Exit Sub
    On Error Resume Next
    Set server = Nothing
    windowsApi.StopPython
End Sub

' Python never gets one of Excel's objects, since holding one would keep Excel from closing.
' Where it needs more of the workbook it replies with questions, and gets plain values.
Private Function Replied(ByVal functionName As String, ByRef request As Variant, ByVal book As Workbook, ByRef reply As Variant) As Boolean
    Dim answers As Variant
    On Error GoTo failed
    ' Given a workbook too, xlwings would look in it for sheets of Python code.
    reply = server.CallUDF(PYTHON_MODULE, functionName, request)
    Do While VarType(reply(0)) = vbString
        answers = bookReader.AnswersTo(reply, book)
        reply = server.CallUDF(PYTHON_MODULE, "resume", answers)
    Loop
    Replied = True
failed:
End Function

' After a failure there is a pause, or each of a thousand cells would wait for its own.
Private Function Connected() As Boolean
    If server Is Nothing And Now >= nextStart Then
        Set server = windowsApi.StartPython()
        If server Is Nothing Then
            TellUser windowsApi.fault
            nextStart = DateAdd("s", SECONDS_BETWEEN_STARTS, Now)
        End If
    End If
    Connected = Not server Is Nothing
End Function

Private Sub TellUser(ByVal fault As String)
    If userWasTold Then Exit Sub
    userWasTold = True
    MsgBox "xl-uncert could not start Python, so its functions show #NAME? when they are calculated. " & _
        "Close Excel without saving and run the installer of xl-uncert again. ""xl-uncert doctor"" can find the cause." & _
        vbLf & vbLf & fault, vbExclamation, "xl-uncert"
End Sub
