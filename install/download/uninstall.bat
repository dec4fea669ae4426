@echo off
rem Removes xl-uncert. Double-click it.
set "COMMAND=%LOCALAPPDATA%\Microsoft\WindowsApps\xl-uncert.exe"
if not exist "%COMMAND%" goto absent
"%COMMAND%" uninstall
set "STATUS=%ERRORLEVEL%"
pause
exit /b %STATUS%

:absent
echo xl-uncert is not installed for this user.
pause
exit /b 1
