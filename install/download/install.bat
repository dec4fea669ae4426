@echo off
rem Installs or upgrades xl-uncert, with the Python that lies beside this file. Double-click it.
if not exist "%~dp0python\python.exe" goto zipped
"%~dp0python\python.exe" -B "%~dp0install\install.py" %*
set "STATUS=%ERRORLEVEL%"
pause
exit /b %STATUS%

:zipped
echo Unpack the whole zip file first: right-click it and choose Extract All.
pause
exit /b 1
