AC_INIT([sparseplan], [1.0.0])

# Autoconf's clean-ups remove "core", taking it for a core dump. Here it is a directory, so they
# would complain and stop short.
rm () {
  for spl_word; do
    shift
    test "$spl_word" = core || set -- "$@" "$spl_word"
  done
  command rm "$@"
}

AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_SRCDIR([core/include/sparseplan/sparseplan.h])
AM_INIT_AUTOMAKE([foreign subdir-objects -Wall -Wno-portability tar-ustar])
AM_SILENT_RULES([yes])

AC_ARG_WITH([octomap],
  [AS_HELP_STRING([--without-octomap], [leave out the octomap sensor, and with it all C++])],
  [], [with_octomap=check])

AC_PROG_CC
# "no" keeps libtool from looking for a C++ preprocessor.
AS_IF([test "$with_octomap" = no], [CXX=no])
AC_PROG_CXX
AM_PROG_AR
LT_INIT([disable-static])

PKG_CHECK_MODULES([YAML], [yaml-0.1])
PKG_CHECK_MODULES([IMAGE], [libpng stb])
PKG_CHECK_MODULES([PNG], [libpng])
PKG_CHECK_MODULES([LZF], [liblzf])
PKG_CHECK_MODULES([CRITERION], [criterion], [have_criterion=yes], [have_criterion=no])
AM_CONDITIONAL([HAVE_CRITERION], [test "$have_criterion" = yes])

have_octomap=no
AS_IF([test "$with_octomap" != no],
  [PKG_CHECK_MODULES([OCTOMAP], [octomap], [have_octomap=yes],
    [AS_IF([test "$with_octomap" = yes], [AC_MSG_ERROR([liboctomap was not found])],
      [AC_MSG_WARN([liboctomap was not found, so the octomap sensor is left out])])])])
AM_CONDITIONAL([HAVE_OCTOMAP], [test "$have_octomap" = yes])

# Only "make bench" uses OMPL. Its pkg-config file names libraries that it does not need.
have_ompl=no
AS_IF([test "$CXX" != no], [PKG_CHECK_EXISTS([ompl], [have_ompl=yes])])
AS_IF([test "$have_ompl" = yes],
  [OMPL_CPPFLAGS=`$PKG_CONFIG --cflags-only-I ompl | sed 's/-I\//-isystem \//g'`])
AC_SUBST([OMPL_CPPFLAGS])
AM_CONDITIONAL([HAVE_OMPL], [test "$have_ompl" = yes])

# Likewise OpenCV, whose pkg-config file comes only with the whole of it.
have_opencv=no
AS_IF([test "$CXX" != no && test -f /usr/include/opencv4/opencv2/calib3d.hpp], [have_opencv=yes])
AM_CONDITIONAL([HAVE_OPENCV], [test "$have_opencv" = yes])

AC_ARG_VAR([PYTHON], [the interpreter for which the Python module is installed])
AC_ARG_WITH([python],
  [AS_HELP_STRING([--without-python], [leave out the Python module])], [], [with_python=check])
AC_ARG_WITH([pythondir],
  [AS_HELP_STRING([--with-pythondir=DIR], [install the Python module in DIR])])

# Unless one is named, an interpreter that has NumPy is preferred.
spl_python=
AS_IF([test "$with_python" != no], [
  AC_MSG_CHECKING([for Python 3.10 or later])
  for spl_module in numpy sys; do
    for spl_candidate in ${PYTHON:-python3 /usr/bin/python3}; do
      test -z "$spl_python" &&
        $spl_candidate -c "import ctypes, sys, $spl_module; sys.exit(sys.hexversion < 0x30a0000)" \
          2>/dev/null && spl_python=$spl_candidate
    done
  done
  AC_MSG_RESULT([${spl_python:-no}])
  AS_IF([test -n "$spl_python"], [],
    [test "$with_python" = yes || test -n "$PYTHON"],
    [AC_MSG_ERROR([Python 3.10 or later was not found])],
    [AC_MSG_WARN([Python 3.10 or later was not found, so the Python module is left out])])])
PYTHON=$spl_python
AM_CONDITIONAL([HAVE_PYTHON], [test -n "$PYTHON"])

pythondir=
AS_IF([test -z "$PYTHON"], [],
  [test -n "$with_pythondir"], [pythondir=$with_pythondir],
  [spl_prefix=$prefix
   test "$spl_prefix" != NONE || spl_prefix=$ac_default_prefix
   pythondir='${prefix}'/`$PYTHON "$srcdir/python/site_dir.py" "$spl_prefix"`])
AC_SUBST([pythondir])

AC_ARG_ENABLE([werror],
  [AS_HELP_STRING([--enable-werror], [take compiler warnings as errors])])
AS_IF([test "$enable_werror" = yes], [WERROR=-Werror])
AC_SUBST([WERROR])

AC_CONFIG_FILES([Makefile sparseplan.pc])
AC_OUTPUT
