' Finds our calls in a formula, and takes the add-in's path off them.
Option Explicit

Private Const ADDIN_FILE As String = "xl_uncert.xlam"
Private Const UNKNOWN_MARK As String = "_xludf."
Private Const SEPARATORS As String = " ""'[](){},;:!+-*/^&=<>%@#"

Public Function IsCopyOfAddIn(ByVal filePath As String) As Boolean
    Dim ending As String
    ending = Right$("\" & Replace(filePath, "/", "\"), Len(ADDIN_FILE) + 1)
    IsCopyOfAddIn = SameText(ending, "\" & ADDIN_FILE)
End Function

' vbTextCompare follows the user's language, and in Turkish i is not the small I.
Public Function SameText(ByVal one As String, ByVal other As String) As Boolean
    SameText = (InCapitals(one) = InCapitals(other))
End Function

' The formula with our calls bare, or "" if it has none. All else is copied as it stands.
Public Function WithBareCalls(ByVal written As String) As String
    Dim place As Long, piece As String, following As String, bare As String, callsOurs As Boolean
    If Not ourFunctions.MayBeIn(written) Then Exit Function
    place = 1
    Do While place <= Len(written)
        piece = Mid$(written, place, EndOfPiece(written, place) - place + 1)
        place = place + Len(piece)
        following = Mid$(written, place, 1)
        If following = "!" Then
            If IsCopyOfAddIn(Unquoted(piece)) And IsOurCallAt(written, place + 1) Then
                piece = ""
                place = place + 1
            End If
        ElseIf following = "(" Then
            If IsOurFunction(Unmarked(piece)) Then
                piece = Unmarked(piece)
                callsOurs = True
            End If
        End If
        bare = bare & piece
    Loop
    If callsOurs Then WithBareCalls = bare
End Function

' Whether the formula calls that function by its name alone.
Public Function HasCallOf(ByVal written As String, ByVal functionName As String) As Boolean
    Dim place As Long, piece As String, previous As String
    place = 1
    Do While place <= Len(written) And Not HasCallOf
        previous = piece
        piece = Mid$(written, place, EndOfPiece(written, place) - place + 1)
        place = place + Len(piece)
        If Mid$(written, place, 1) = "(" And previous <> "!" Then HasCallOf = SameText(piece, functionName)
    Loop
End Function

' The sheet that a defined name belongs to, or "" for a name of the workbook.
Public Function SheetOf(ByVal fullName As String) As String
    If InStr(fullName, "!") > 0 Then SheetOf = Replace(Unquoted(Left$(fullName, InStrRev(fullName, "!") - 1)), "''", "'")
End Function

Private Function IsOurCallAt(ByVal written As String, ByVal place As Long) As Boolean
    Dim lastPlace As Long
    lastPlace = EndOfPiece(written, place)
    If Mid$(written, lastPlace + 1, 1) <> "(" Then Exit Function
    IsOurCallAt = IsOurFunction(Unmarked(Mid$(written, place, lastPlace - place + 1)))
End Function

Public Function IsOurFunction(ByVal piece As String) As Boolean
    IsOurFunction = InStr(ourFunctions.AllNames(), " " & InCapitals(piece) & " ") > 0
End Function

Private Function InCapitals(ByVal piece As String) As String
    Dim code As Long
    For code = Asc("a") To Asc("z")
        piece = Replace(piece, Chr$(code), Chr$(code - 32))
    Next code
    InCapitals = piece
End Function

Private Function Unmarked(ByVal piece As String) As String
    Unmarked = piece
    If SameText(Left$(piece, Len(UNKNOWN_MARK)), UNKNOWN_MARK) Then Unmarked = Mid$(piece, Len(UNKNOWN_MARK) + 1)
End Function

Private Function Unquoted(ByVal piece As String) As String
    Unquoted = piece
    If Left$(piece, 1) = "'" And Len(piece) > 1 Then Unquoted = Mid$(piece, 2, Len(piece) - 2)
End Function

' A piece is a text in quotes, a sheet or path in apostrophes, a bracket, a word or a separator.
Private Function EndOfPiece(ByVal written As String, ByVal place As Long) As Long
    Dim opening As String
    opening = Mid$(written, place, 1)
    If opening = """" Or opening = "'" Then
        place = EndOfQuote(written, place)
    ElseIf opening = "[" Then
        place = EndOfBracket(written, place)
    ElseIf IsInWord(opening) Then
        Do While IsInWord(Mid$(written, place + 1, 1))
            place = place + 1
        Loop
    End If
    EndOfPiece = place
End Function

Private Function IsInWord(ByVal letter As String) As Boolean
    If Len(letter) = 1 Then IsInWord = InStr(SEPARATORS & vbCr & vbLf & vbTab, letter) = 0
End Function

' Inside quotes, the quote itself is written twice.
Private Function EndOfQuote(ByVal written As String, ByVal place As Long) As Long
    Dim mark As String
    mark = Mid$(written, place, 1)
    Do
        place = InStr(place + 1, written, mark)
        If place = 0 Then place = Len(written)
        EndOfQuote = place
        place = place + 1
    Loop While Mid$(written, place, 1) = mark
End Function

' In the name of a table's column, an apostrophe makes the next character plain.
Private Function EndOfBracket(ByVal written As String, ByVal place As Long) As Long
    Dim depth As Long
    Do While place < Len(written)
        Select Case Mid$(written, place, 1)
            Case "[": depth = depth + 1
            Case "]": depth = depth - 1
            Case "'": place = place + 1
        End Select
        If depth = 0 Then Exit Do
        place = place + 1
    Loop
    EndOfBracket = place
End Function
