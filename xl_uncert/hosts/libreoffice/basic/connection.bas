' Starting the server, and connecting to it. server.py is the other end.

' XlUncertKeys has, for each open connection, the key of the server at its other end.
Sub XlUncertOpenLine(nLevel As Long)
    Dim bStarted As Boolean
    XlUncertConnect(nLevel)
    If XlUncertKeys(nLevel) <> "" Then Exit Sub
    XlUncertStart(bStarted)
    If bStarted Then XlUncertConnect(nLevel)
End Sub

Sub XlUncertConnect(nLevel As Long)
    Dim aLine
    If IsEmpty(XlUncertAddress) Then Exit Sub
    On Error GoTo Failed
    aLine = XlUncertStreams()
    aLine(XLU_SOCKET) = CreateUnoService("com.sun.star.connection.Connector").connect( _
        "socket,host=127.0.0.1,tcpNoDelay=1,port=" & XlUncertAddress(0))
    aLine(XLU_OUT).writeUTF(XlUncertAddress(1))
    XlUncertLines(nLevel) = aLine
    XlUncertKeys(nLevel) = XlUncertAddress(1)
    Exit Sub
Failed:
    XlUncertFailure = Error$
End Sub

' The port of a dead server may go to another program, so it is not tried again.
Sub XlUncertHangUp(nLevel As Long)
    On Error Resume Next
    If XlUncertKeys(nLevel) <> "" Then XlUncertLines(nLevel)(XLU_SOCKET).close()
    If Not IsEmpty(XlUncertAddress) Then
        If XlUncertKeys(nLevel) = XlUncertAddress(1) Then XlUncertAddress = Empty
    End If
    XlUncertKeys(nLevel) = ""
End Sub

' The launcher ends once the server listens, and leaves its port and key, or its fault, in a file.
Sub XlUncertStart(bStarted As Boolean)
    Dim oFile, oText, sUrl As String, sSaid As String
    ' After a failure, a thousand cells must not each wait for another.
    If Not IsEmpty(XlUncertFailedAt) Then
        If Abs(CDbl(Now) - XlUncertFailedAt) * 86400 < 10 Then Exit Sub
    End If
    On Error GoTo Failed
    sSaid = "there is no " & ConvertFromURL(XLU_PYTHON)
    If Not FileExists(XLU_PYTHON) Then GoTo Refused
    oFile = CreateUnoService("com.sun.star.io.TempFile")
    oFile.RemoveFile = False
    sUrl = oFile.Uri
    oFile.closeOutput()
    oFile.closeInput()
    Shell(XLU_PYTHON, 0, XLU_ARGUMENTS & " " & Replace(sUrl, "'", "%27"), True)
    oText = CreateUnoService("com.sun.star.io.TextInputStream")
    oText.setInputStream(CreateUnoService("com.sun.star.ucb.SimpleFileAccess").openFileRead(sUrl))
    sSaid = oText.readLine()
    oText.closeInput()
    Kill sUrl
    If sSaid = "" Then sSaid = ConvertFromURL(XLU_PYTHON) & " cannot load it"
    If Left(sSaid, 6) <> "ready " Then GoTo Refused
    XlUncertAddress = Split(Mid(sSaid, 7), " ")
    bStarted = True
    Exit Sub
Failed:
    sSaid = Error$
Refused:
    XlUncertFailure = sSaid
    XlUncertFailedAt = CDbl(Now)
End Sub
