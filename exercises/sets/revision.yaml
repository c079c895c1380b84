course: {en: Reliability of Power Systems, pt: Fiabilidade de Sistemas de Energia}
title: {en: Revision sheet, pt: Ficha de revisão}
instructions: {en: Show your working. A year is 8760 h., pt: Apresente os cálculos. Um ano tem 8760 h.}
exercises:
  - {exercise: appendix/01, points: 1}
  - {exercise: appendix/02, points: 1}
  - {exercise: appendix/03, points: 1}
  - {exercise: appendix/04, points: 1}
  - {exercise: appendix/06, points: 3}
  - {exercise: appendix/07, points: 2}
  - {exercise: appendix/11, points: 2}
  - {exercise: appendix/12, points: 3}
  - {exercise: appendix/13, points: 3}
  - {exercise: appendix/14, points: 3}
