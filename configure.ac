AC_INIT([sparseplan], [1.0.0])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_SRCDIR([core/include/sparseplan/sparseplan.h])
AM_INIT_AUTOMAKE([foreign subdir-objects -Wall -Wno-portability tar-ustar])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_PROG_CXX
AM_PROG_AR
LT_INIT([disable-static])

PKG_CHECK_MODULES([YAML], [yaml-0.1])
PKG_CHECK_MODULES([CRITERION], [criterion], [have_criterion=yes], [have_criterion=no])
AM_CONDITIONAL([HAVE_CRITERION], [test "$have_criterion" = yes])

AC_ARG_WITH([octomap],
  [AS_HELP_STRING([--without-octomap], [leave out the octomap sensor, and with it all C++])],
  [], [with_octomap=check])
have_octomap=no
AS_IF([test "$with_octomap" != no],
  [PKG_CHECK_MODULES([OCTOMAP], [octomap], [have_octomap=yes],
    [AS_IF([test "$with_octomap" = yes], [AC_MSG_ERROR([liboctomap was not found])])])])
AM_CONDITIONAL([HAVE_OCTOMAP], [test "$have_octomap" = yes])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
