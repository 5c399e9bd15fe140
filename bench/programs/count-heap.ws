(Reads_a_number_and_counts_up_to_it_in_the_heap)push_0    
readn	
		label_again
   
push_1   	
push_1   	
retrieve			push_1   	
add	   store		 push_1   	
retrieve			push_0    
retrieve			sub	  	jn_again
		 
push_1   	
retrieve			printn	
 	push_10   	 	 
printc	
  end


