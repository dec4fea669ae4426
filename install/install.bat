@echo off
rem Installs or upgrades xl-uncert from its source, with this computer's Python. Double-click it.
setlocal
set "FOUND="
if not exist "%~dp0install.py" goto zipped
call :try py -3
call :try python
call :try python3
if not defined FOUND goto missing
call %FOUND% "%~dp0install.py" %*
set "STATUS=%ERRORLEVEL%"
pause
exit /b %STATUS%

:try
if defined FOUND exit /b
call %1 %2 -c "import sys; sys.exit(sys.version_info < (3, 11))" >nul 2>&1
if "%ERRORLEVEL%"=="0" set "FOUND=%1 %2"
exit /b

:zipped
echo Unpack the whole zip file first: right-click it and choose Extract All.
pause
exit /b 1

:missing
echo xl-uncert needs Python 3.11 or later. Install it from python.org, and run this again.
echo Or use the download for Windows, which brings its own Python.
pause
exit /b 1
