@echo off
cd /d "%~dp0"
set PYTHON=python
where py >nul 2>nul && set PYTHON=py -3
%PYTHON% -c "import sys" >nul 2>nul
if errorlevel 1 (
  echo Surgeboard needs Python 3.11 or later, from python.org.
  pause
  exit /b 1
)
%PYTHON% run.py %*
if errorlevel 1 pause
